package org.bimm.survival;

import java.util.Arrays;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;
import org.bimm.survival.internal.RiskIndex;

/** The product-limit estimate of survival, with Greenwood's variance. Weights and start times count; strata do not. */
public final class KaplanMeier {

    private final double[] times;
    private final double[] survival;
    private final double[] greenwood;
    private final double end;

    // At each event time: the area A under the curve, and the sums of A·g and A²·g over the increments g of Greenwood's
    // sum.
    private final double[] area;
    private final double[] areaSum;
    private final double[] squaredAreaSum;

    private KaplanMeier(double[] times, double[] survival, double[] greenwood, double end) {
        this.times = times;
        this.survival = survival;
        this.greenwood = greenwood;
        this.end = end;
        area = new double[times.length];
        areaSum = new double[times.length];
        squaredAreaSum = new double[times.length];
        for (int k = 0; k < times.length; k++) {
            area[k] = k == 0 ? times[0] : area[k - 1] + survival[k - 1] * (times[k] - times[k - 1]);
            double increment = greenwood[k] - (k == 0 ? 0 : greenwood[k - 1]);
            areaSum[k] = (k == 0 ? 0 : areaSum[k - 1]) + area[k] * increment;
            squaredAreaSum[k] = (k == 0 ? 0 : squaredAreaSum[k - 1]) + area[k] * area[k] * increment;
        }
    }

    /** Estimates the curve of these rows. */
    public static KaplanMeier of(SurvivalData data) {
        return data.start == null ? fromEntry(data) : withLateEntry(data);
    }

    /** Without start times the risk sets are nested, so one sort and one pass from the last time back give them all. */
    private static KaplanMeier fromEntry(SurvivalData data) {
        int[] order = IndexSort.of(data.stop);
        int events = data.events();
        double[] times = new double[events];
        double[] atRisk = new double[events];
        double[] deaths = new double[events];
        int first = events;
        double followed = 0;
        double dead = 0;
        for (int k = order.length - 1; k >= 0; k--) {
            int row = order[k];
            followed += data.weight[row];
            dead += data.event[row] ? data.weight[row] : 0;
            if (dead > 0 && (k == 0 || Times.before(data.stop[order[k - 1]], data.stop[row]))) {
                times[--first] = data.stop[row];
                atRisk[first] = followed;
                deaths[first] = dead;
                dead = 0;
            }
        }
        return of(from(first, times), from(first, atRisk), from(first, deaths), latest(data.stop));
    }

    private static double[] from(int first, double[] values) {
        return first == 0 ? values : Arrays.copyOfRange(values, first, values.length);
    }

    private static KaplanMeier withLateEntry(SurvivalData data) {
        RiskIndex index = new RiskIndex(new int[data.size()], true);
        index.update(data.start, data.stop, data.event);
        double[] ones = new double[data.size()];
        Arrays.fill(ones, 1);
        double[] atRisk = new double[index.times()];
        index.sumAtRisk(data.weight, ones, atRisk);
        return of(Arrays.copyOf(index.time, atRisk.length), atRisk, deaths(data, index), latest(data.stop));
    }

    private static double[] deaths(SurvivalData data, RiskIndex index) {
        double[] deaths = new double[index.times()];
        for (int row = 0; row < data.size(); row++) {
            if (data.event[row]) {
                deaths[index.end[row] - 1] += data.weight[row];
            }
        }
        return deaths;
    }

    private static double latest(double[] times) {
        double latest = 0;
        for (double time : times) {
            latest = time > latest ? time : latest;
        }
        return latest;
    }

    private static KaplanMeier of(double[] times, double[] atRisk, double[] deaths, double end) {
        int count = times.length;
        double[] survival = new double[count];
        double[] greenwood = new double[count];
        double product = 1;
        for (int k = 0; k < count; k++) {
            double left = Times.before(deaths[k], atRisk[k]) ? atRisk[k] - deaths[k] : 0;
            product *= left / atRisk[k];
            survival[k] = product;
            greenwood[k] = (k == 0 ? 0 : greenwood[k - 1]) + (left == 0 ? 0 : deaths[k] / (atRisk[k] * left));
        }
        return new KaplanMeier(times, survival, greenwood, end);
    }

    /** Returns the event times, at which the curve steps down. */
    public double[] times() {
        return times.clone();
    }

    /** Returns the longest follow-up. Past it the curve is carried flat. */
    public double end() {
        return end;
    }

    /** Returns the chance of surviving past this time. */
    public double survival(double time) {
        int steps = stepsBy(time);
        return steps == 0 ? 1 : survival[steps - 1];
    }

    /** Returns Greenwood's variance of {@link #survival}. It takes weights as counts. */
    public double variance(double time) {
        int steps = stepsBy(time);
        return steps == 0 ? 0 : survival[steps - 1] * survival[steps - 1] * greenwood[steps - 1];
    }

    /** Returns when the curve reaches one half, midway along a stretch exactly at one half; NaN if it never does. */
    public double median() {
        for (int k = 0; k < times.length; k++) {
            if (!Times.before(0.5, survival[k])) {
                return Times.before(survival[k], 0.5)
                        ? times[k]
                        : (times[k] + (k + 1 < times.length ? times[k + 1] : end)) / 2;
            }
        }
        return Double.NaN;
    }

    /** Returns the area under the curve from 0 to the horizon. */
    public double restrictedMean(double horizon) {
        int steps = stepsBy(horizon);
        return steps == 0 ? horizon : area[steps - 1] + survival[steps - 1] * (horizon - times[steps - 1]);
    }

    /** Returns the variance of {@link #restrictedMean}: Σ Aₖ² dₖ / (nₖ(nₖ − dₖ)), with Aₖ the area after time k. */
    public double restrictedMeanVariance(double horizon) {
        int k = stepsBy(horizon) - 1;
        double whole = restrictedMean(horizon);
        return k < 0 ? 0 : Math.max(0, whole * whole * greenwood[k] - 2 * whole * areaSum[k] + squaredAreaSum[k]);
    }

    private int stepsBy(double time) {
        int found = Arrays.binarySearch(times, time * (1 + Times.TOLERANCE));
        return found >= 0 ? found + 1 : -found - 1;
    }
}
