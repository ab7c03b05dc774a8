package org.bimm.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The one rule for when two times are the same. */
public final class Times {
    /** The relative gap up to which two times are tied: about the square root of machine epsilon. */
    public static final double TOLERANCE = 1.5e-8;

    private Times() {}

    /** Returns whether {@code early}, which is finite or +∞ and not negative, is earlier than {@code late} and not tied with it. */
    public static boolean before(double early, double late) {
        return early < late * (1 - TOLERANCE);
    }

    /** Returns the first of each group of tied times, which are in ascending order. */
    public static double[] distinct(double[] sorted) {
        double[] distinct = new double[sorted.length];
        int count = 0;
        for (int k = 0; k < sorted.length; k++) {
            if (k == 0 || before(sorted[k - 1], sorted[k])) {
                distinct[count++] = sorted[k];
            }
        }
        return Arrays.copyOf(distinct, count);
    }

    /** Returns at most this many of the times, evenly spaced by rank and ending with the last. */
    public static double[] thinned(double[] sorted, int most) {
        return sorted.length <= most
                ? sorted
                : IntStream.rangeClosed(1, most)
                        .mapToDouble(k -> sorted[(int) ((long) k * sorted.length / most) - 1])
                        .toArray();
    }

    /** Returns how many of these ascending times are before one. */
    public static int countBefore(double[] times, double time) {
        int low = 0;
        for (int high = times.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (before(times[middle], time)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
