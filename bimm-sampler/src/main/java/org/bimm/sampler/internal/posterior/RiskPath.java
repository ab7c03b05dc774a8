package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Times;

/** A switcher's relative risk from the switch on, as a step function of the time since progression. It is reused, and grows as needed. */
public final class RiskPath implements RiskSteps {
    private double[] start = new double[8];
    private double[] risk = new double[8];
    private int size;

    public void clear() {
        size = 0;
    }

    /** Returns the number of steps. */
    public int size() {
        return size;
    }

    /** Returns when a step starts. */
    public double start(int step) {
        return start[step];
    }

    /** Returns its relative risk. */
    public double risk(int step) {
        return risk[step];
    }

    /** Adds a step that holds from this time until the next. The last one holds for ever. */
    public void add(double from, double relativeRisk) {
        if (size == start.length) {
            start = Arrays.copyOf(start, 2 * size);
            risk = Arrays.copyOf(risk, 2 * size);
        }
        start[size] = from;
        risk[size++] = relativeRisk;
    }

    @Override
    public boolean take(double from, double relativeRisk) {
        add(from, relativeRisk);
        return true;
    }

    /** Returns the integral of a baseline hazard times this path, up to a time. */
    public double cumulative(PiecewiseHazard baseline, double until) {
        double sum = 0;
        double before = size == 0 ? 0 : baseline.cumulative(start[0]);
        for (int k = 0; k < size && start[k] < until; k++) {
            double after = baseline.cumulative(k + 1 < size && start[k + 1] < until ? start[k + 1] : until);
            sum += risk[k] * (after - before);
            before = after;
        }
        return sum;
    }

    /** Returns the time at which that integral reaches an amount. */
    public double reach(PiecewiseHazard baseline, double amount) {
        double left = amount;
        double before = baseline.cumulative(start[0]);
        for (int k = 0; ; k++) {
            double after = k + 1 < size ? baseline.cumulative(start[k + 1]) : Double.POSITIVE_INFINITY;
            if (k + 1 == size || left <= risk[k] * (after - before)) {
                return baseline.inverseCumulative(before + left / risk[k]);
            }
            left -= risk[k] * (after - before);
            before = after;
        }
    }

    /** Returns a baseline hazard times this path, whose first step is carried back to time 0. */
    public PiecewiseHazard times(PiecewiseHazard baseline) {
        double[] edges = DoubleStream.concat(Arrays.stream(baseline.cuts().inner()), Arrays.stream(start, 1, size))
                .sorted()
                .toArray();
        Cuts cuts = Cuts.of(Times.distinct(edges));
        double[] rates = new double[cuts.pieces()];
        for (int j = 0, k = 0; j < rates.length; j++) {
            double within = j + 1 < rates.length ? (cuts.start(j) + cuts.end(j)) / 2 : 2 * cuts.start(j) + 1;
            while (k + 1 < size && start[k + 1] < within) {
                k++;
            }
            rates[j] = risk[k] * baseline.hazard(within);
        }
        return PiecewiseHazard.of(cuts, rates);
    }
}
