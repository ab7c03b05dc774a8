package org.bimm.internal;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErf;

/** Summaries of a sample, and the standard normal distribution. */
public final class Stats {
    private Stats() {}

    /** Returns the sum, added in order. */
    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** Returns the mean: NaN for no values, and exact for constant ones. */
    public static double mean(double[] values) {
        double rough = sum(values) / values.length;
        if (!Double.isFinite(rough)) {
            return rough;
        }
        double rest = 0;
        for (double value : values) {
            rest += value - rough;
        }
        return rough + rest / values.length;
    }

    /** Returns the sample variance, with divisor n − 1; NaN for fewer than two values. */
    public static double variance(double[] values) {
        double mean = mean(values);
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return values.length < 2 ? Double.NaN : squares / (values.length - 1);
    }

    /** Returns the sample standard deviation. */
    public static double sd(double[] values) {
        return Math.sqrt(variance(values));
    }

    /** Returns a sorted copy. */
    public static double[] sorted(double[] values) {
        double[] sorted = values.clone();
        for (double value : values) {
            if (Double.isNaN(value)) {
                Arrays.sort(sorted);
                return sorted;
            }
        }
        int[] order = IndexSort.of(values);
        for (int k = 0; k < order.length; k++) {
            sorted[k] = values[order[k]];
        }
        return sorted;
    }

    /** Returns at most so many of the values, evenly spaced and starting with the first. */
    public static int[] thinned(int[] values, int most) {
        int[] kept = new int[Math.min(most, values.length)];
        Arrays.setAll(kept, k -> values[(int) ((long) k * values.length / kept.length)]);
        return kept;
    }

    /** Returns a quantile of sorted values, interpolated as R's default (type 7); NaN for no values. */
    public static double quantile(double[] sorted, double probability) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double position = (sorted.length - 1) * probability;
        int below = (int) position;
        double part = position - below;
        return part == 0 || sorted[below] == sorted[below + 1]
                ? sorted[below]
                : (1 - part) * sorted[below] + part * sorted[below + 1];
    }

    /** Returns log(1 + x) to a few units in the last place (Goldberg 1991, theorem 4), several times as fast as {@link Math#log1p}. */
    public static double log1p(double x) {
        double sum = 1 + x;
        return sum == 1 || sum == Double.POSITIVE_INFINITY ? x : Math.log(sum) * (x / (sum - 1));
    }

    /** Returns the standard normal quantile. */
    public static double normalQuantile(double probability) {
        return Math.sqrt(2) * InverseErf.value(2 * probability - 1);
    }

    /** Returns the z that a standard normal variate stays within, either way, with this probability. */
    public static double criticalValue(double level) {
        return Math.sqrt(2) * InverseErf.value(level);
    }

    /** Returns the two-sided p-value of a standard normal statistic. */
    public static double pValue(double z) {
        return Erfc.value(Math.abs(z) / Math.sqrt(2));
    }
}
