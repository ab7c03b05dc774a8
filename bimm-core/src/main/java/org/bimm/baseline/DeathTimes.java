package org.bimm.baseline;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.bimm.internal.Times;

/** The times at which weights count, and how much each does. */
final class DeathTimes {
    /** Distinct, and ascending. */
    final double[] times;

    // Before each time, and then in all: the deaths, and the sum of the numbers of their times.
    private final double[] counts;
    private final double[] numbers;

    /** Takes every death's time, in ascending order. */
    DeathTimes(double[] deaths) {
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
     * Returns about the mean of a weight over the deaths in (from, to], or its value at the end if there are none. It is
     * interpolated between two of their times, since on a grid of times a weight steps just after each.
     */
    double mean(DoubleUnaryOperator weight, double from, double to) {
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
