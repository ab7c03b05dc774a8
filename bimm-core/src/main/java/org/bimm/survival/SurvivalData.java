package org.bimm.survival;

import java.util.Arrays;
import org.bimm.InvalidInputException;
import org.bimm.internal.Times;
import org.bimm.survival.internal.RiskIndex;
import org.jspecify.annotations.Nullable;

/**
 * Rows of follow-up for a fit: each is at risk over (start, stop] and may end in an event. By default rows are at risk
 * from the beginning, have weight 1, and share one stratum.
 */
public final class SurvivalData {
    final double[] stop;
    final boolean[] event;
    final double @Nullable [] start;
    final double[] weight;
    final int[] stratum;

    private SurvivalData(double[] stop, boolean[] event, double @Nullable [] start, double[] weight, int[] stratum) {
        this.stop = stop;
        this.event = event;
        this.start = start;
        this.weight = weight;
        this.stratum = stratum;
    }

    /** Returns right-censored rows. Times must be finite and not negative. */
    public static SurvivalData of(double[] time, boolean[] event) {
        double[] ones = new double[time.length];
        Arrays.fill(ones, 1);
        SurvivalData data = new SurvivalData(time.clone(), event.clone(), null, ones, new int[time.length]);
        data.requireLength("event", event.length);
        for (int row = 0; row < time.length; row++) {
            require(time[row] >= 0 && Double.isFinite(time[row]), "time", row, "finite and not negative");
        }
        return data;
    }

    /** Returns a copy whose rows enter the risk set just after these times. A negative start is at risk at time 0. */
    public SurvivalData withStart(double[] starts) {
        requireLength("start", starts.length);
        for (int row = 0; row < starts.length; row++) {
            require(starts[row] < 0 || Times.before(starts[row], stop[row]), "start", row, "before its stop");
        }
        return new SurvivalData(stop, event, starts.clone(), weight, stratum);
    }

    /** Returns a copy with these positive case weights. */
    public SurvivalData withWeights(double[] weights) {
        requireLength("weight", weights.length);
        for (int row = 0; row < weights.length; row++) {
            require(weights[row] > 0 && Double.isFinite(weights[row]), "weight", row, "positive and finite");
        }
        return new SurvivalData(stop, event, start, weights.clone(), stratum);
    }

    /** Returns a copy with these strata, numbered from 0. */
    public SurvivalData withStrata(int[] strata) {
        requireNumbering("stratum", strata);
        return new SurvivalData(stop, event, start, weight, strata.clone());
    }

    /** Returns the number of rows. */
    public int size() {
        return stop.length;
    }

    /** Returns one row for each group of equal rows, with their total weight. */
    SurvivalData merged(DistinctRows groups) {
        return new SurvivalData(
                groups.values(stop),
                groups.values(event),
                start == null ? null : groups.values(start),
                groups.sums(weight),
                groups.values(stratum));
    }

    int events() {
        int count = 0;
        for (boolean dies : event) {
            count += dies ? 1 : 0;
        }
        return count;
    }

    RiskIndex index() {
        RiskIndex index = new RiskIndex(stratum, start != null);
        index.update(start, stop, event);
        return index;
    }

    void requireLength(String what, int length) {
        if (length != size()) {
            throw new InvalidInputException(
                    "There are " + size() + " times but " + length + " " + what + " values: give one for each row.");
        }
    }

    /** Requires a number from 0 for each row. */
    void requireNumbering(String what, int[] numbers) {
        requireLength(what, numbers.length);
        for (int row = 0; row < numbers.length; row++) {
            require(numbers[row] >= 0, what, row, "0 or more");
        }
    }

    static void require(boolean valid, String what, int row, String rule) {
        if (!valid) {
            throw invalid(what, row, rule);
        }
    }

    private static InvalidInputException invalid(String what, int row, String rule) {
        return new InvalidInputException("The " + what + " at index " + row + " must be " + rule + ".");
    }
}
