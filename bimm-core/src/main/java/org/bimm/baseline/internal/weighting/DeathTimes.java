package org.bimm.baseline.internal.weighting;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.bimm.internal.Times;

/**
 * The distinct times of death and the number of deaths at each. The Cox partial likelihood uses weights only at these
 * times.
 */
public final class DeathTimes {
    /** Distinct, and ascending. */
    final double[] times;

    // Cumulative sums over the deaths before each time, followed by the totals: counts sums 1, and numbers sums the
    // index of the death's time.
    private final double[] counts;
    private final double[] numbers;

    /** Takes every death's time, in ascending order. */
    public DeathTimes(double[] deaths) {
        times = Times.distinct(deaths);
        counts = new double[times.length + 1];
        numbers = new double[counts.length];
        Arrays.stream(deaths).forEach(death -> counts[upTo(death)]++);
        for (int k = 0; k < times.length; k++) {
            numbers[k + 1] = numbers[k] + k * counts[k + 1];
            counts[k + 1] += counts[k];
        }
    }

    /** Returns the last time before this one, or else this one. */
    double before(double time) {
        int earlier = Times.countBefore(times, time);
        return earlier > 0 ? times[earlier - 1] : time;
    }

    /**
     * Approximates the mean of a weight over the deaths in (from, to], by interpolating it at their mean index among
     * the times of death. Returns the weight at {@code to} if there are no such deaths.
     */
    public double mean(DoubleUnaryOperator weight, double from, double to) {
        int first = upTo(from);
        int end = upTo(to);
        if (end == first) {
            return weight.applyAsDouble(to);
        }
        double centre = (numbers[end] - numbers[first]) / (counts[end] - counts[first]);
        int below = (int) centre;
        double low = weight.applyAsDouble(times[below]);
        double share = centre - below;
        return share == 0 ? low : (1 - share) * low + share * weight.applyAsDouble(times[below + 1]);
    }

    /** Returns how many of the times are before this one, or tied with it. */
    private int upTo(double time) {
        return Times.countBefore(times, time * (1 + 2 * Times.TOLERANCE) + Double.MIN_NORMAL);
    }
}
