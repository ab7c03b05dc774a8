package org.bimm.diagnostics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.bimm.internal.Stats;

/** Chains cut in halves, so that a trend shows as disagreement. The middle draw of an odd length is left out. */
final class SplitChains {
    private final Autocovariance covariance;
    private final double atZero;
    /** The mean of the halves' variances, and the variance of their means. */
    private final double within;

    private final double between;
    private final int length;

    private SplitChains(double[][] halves) {
        length = halves[0].length;
        double[] means = new double[halves.length];
        for (int c = 0; c < means.length; c++) {
            means[c] = Autocovariance.centre(halves[c]);
        }
        covariance = new Autocovariance(halves);
        atZero = covariance.at(0);
        within = atZero * length / (length - 1);
        between = means.length > 1 ? Stats.variance(means) : 0;
    }

    /** Splits draws that stand chain after chain. */
    static SplitChains of(double[] values, int chains) {
        return new SplitChains(halves(values, chains));
    }

    /** Leaves the chains whole, as PSIS does for its relative efficiency. */
    static SplitChains unsplit(double[] values, int chains) {
        int iterations = values.length / chains;
        double[][] whole = new double[chains][];
        Arrays.setAll(whole, c -> Arrays.copyOfRange(values, c * iterations, (c + 1) * iterations));
        return new SplitChains(whole);
    }

    private static double[][] halves(double[] values, int chains) {
        int iterations = values.length / chains;
        double[][] halves = new double[2 * chains][];
        for (int c = 0; c < chains; c++) {
            halves[2 * c] = Arrays.copyOfRange(values, c * iterations, c * iterations + iterations / 2);
            halves[2 * c + 1] = Arrays.copyOfRange(values, (c + 1) * iterations - iterations / 2, (c + 1) * iterations);
        }
        return halves;
    }

    /** Returns the draws that {@link #of} keeps, chain after chain. */
    static double[] kept(double[] values, int chains) {
        if (values.length / chains % 2 == 0) {
            return values;
        }
        return Arrays.stream(halves(values, chains))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Returns the potential scale reduction: infinite if the halves differ but none moves. */
    double rhat() {
        return Math.sqrt(between / within + (length - 1.0) / length);
    }

    /** Returns the draws per effective draw, by Geyer's initial monotone sequence; NaN for constant or too few draws. */
    double autocorrelationTime() {
        if (length < 3) {
            return Double.NaN;
        }
        double total = atZero + between;
        if (!(total > 0)) {
            return Double.NaN;
        }
        IntToDoubleFunction rho = lag -> 1 - (within - covariance.at(lag)) / total;
        double even = 1;
        double pair = even + rho.applyAsDouble(1);
        double smallest = Double.POSITIVE_INFINITY;
        double sum = 0;
        int lag = 0;
        while (pair > 0 && lag < length - 5) {
            smallest = Math.min(smallest, pair);
            sum += smallest;
            lag += 2;
            even = rho.applyAsDouble(lag);
            pair = even + rho.applyAsDouble(lag + 1);
        }
        // Without one usable pair, R's posterior counts every second draw; we follow it.
        return lag == 0 ? 2 : 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
    }

    /** Returns an autocorrelation time that keeps the ESS of S draws at most S·log10(S), or 1 in place of one that is undefined. */
    static double cappedTime(double time, int draws) {
        return Double.isNaN(time) ? 1 : Math.max(time, 1 / Math.log10(draws));
    }
}
