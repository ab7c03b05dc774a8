package org.bimm.diagnostics;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.internal.LogProduct;

/**
 * A generalised Pareto distribution from 0, fitted by the empirical Bayes method of Zhang and Stephens (2009).
 *
 * @param k its shape, drawn towards 1/2 by a prior worth ten points
 * @param scale its scale
 */
record ParetoTail(double k, double scale) {
    private static final int SHORTEST = 5;
    private static final int LEAST_GRID = 30;
    private static final int PRIOR_POINTS = 10;

    /** Fits ascending values. */
    static ParetoTail of(double[] x) {
        int n = x.length;
        double[] theta = new double[LEAST_GRID + (int) Math.sqrt(n)];
        double[] profile = new double[theta.length];
        double quartile = x[(int) (n / 4.0 + 0.5) - 1];
        for (int j = 0; j < theta.length; j++) {
            theta[j] = 1 / x[n - 1] + (1 - Math.sqrt(theta.length / (j + 0.5))) / (3 * quartile);
            double shape = shape(theta[j], x);
            profile[j] = n * (Math.log(-theta[j] / shape) - shape - 1);
        }
        double total = Loo.logSumExp(profile);
        double mean = 0;
        for (int j = 0; j < theta.length; j++) {
            mean += theta[j] * Math.exp(profile[j] - total);
        }
        double shape = shape(mean, x);
        return new ParetoTail((n * shape + PRIOR_POINTS * 0.5) / (n + PRIOR_POINTS), -shape / mean);
    }

    /** Returns the larger shape of the two tails of some sorted draws, as posterior 1.6 has it. A tail with too many ties to fit is passed over. */
    static double heavier(double[] sorted, double essTail) {
        int n = sorted.length;
        int length = lengthForDraws(n, essTail);
        if (Double.isNaN(essTail) || 2 * length > n) {
            return Double.NaN;
        }
        return Stream.<IntToDoubleFunction>of(
                        r -> sorted[length] - sorted[length - 1 - r],
                        r -> sorted[n - length + r] - sorted[n - length - 1])
                .map(excess -> IntStream.range(0, length).mapToDouble(excess).toArray())
                .filter(tail -> tail[0] < tail[length - 1])
                .mapToDouble(tail -> of(tail).k())
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    /** Returns the shape beyond which a mean needs more draws than these (Vehtari, Simpson, Gelman, Yao and Gabry 2024). */
    static double largestReliableShape(int draws) {
        return Math.min(0.7, 1 - 1 / Math.log10(draws));
    }

    /** Returns how many of a variable's draws form each of its tails. */
    static int lengthForDraws(int draws, double essTail) {
        return Math.max(SHORTEST, (int) (essTail > 225 ? 3 * Math.sqrt(draws / (essTail / draws)) : draws / 5.0));
    }

    /** Returns how many of some importance weights form their tail. It is longer where the draws are correlated. */
    static int length(int draws, double autocorrelationTime) {
        double time = SplitChains.cappedTime(autocorrelationTime, draws);
        return (int) Math.ceil(Math.min(0.2 * draws, 3 * Math.sqrt(draws * time)));
    }

    /** Puts the quantiles of a fitted tail in place of the first of some weights that descend from 1, and returns its shape. A tail that is too short or constant stays, and its shape is +∞. */
    static double smooth(double[] weights, int length) {
        if (length < SHORTEST || weights[0] == weights[length - 1]) {
            return Double.POSITIVE_INFINITY;
        }
        double floor = weights[length];
        ParetoTail tail = of(IntStream.range(0, length)
                .mapToDouble(r -> weights[length - 1 - r] - floor)
                .toArray());
        if (!Double.isFinite(tail.k())) {
            return Double.POSITIVE_INFINITY;
        }
        for (int r = 0; r < length; r++) {
            weights[length - 1 - r] = Math.min(1, floor + tail.quantile((r + 0.5) / length));
        }
        return tail.k();
    }

    double quantile(double probability) {
        return scale * Math.expm1(-k * Math.log1p(-probability)) / k;
    }

    /** Returns the mean of log(1 − θx). */
    private static double shape(double theta, double[] x) {
        LogProduct sum = new LogProduct();
        for (double value : x) {
            sum.multiply(1 - theta * value);
        }
        return sum.value() / x.length;
    }
}
