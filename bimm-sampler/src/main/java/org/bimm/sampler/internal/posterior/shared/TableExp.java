package org.bimm.sampler.internal.posterior.shared;

import java.util.stream.IntStream;

/**
 * The exponential function for loops over rows, where the calls of {@link Math#exp} take most of the time. It writes x as
 * k·ln(2)/256 + r, looks up 2^(k/256), and takes exp(r) from its series (Tang, 1989). It is within two units in the last place.
 */
final class TableExp {
    private static final int BITS = 8;
    private static final int STEPS = 1 << BITS;
    private static final double[] POWERS = IntStream.range(0, STEPS)
            .mapToDouble(k -> StrictMath.pow(2, (double) k / STEPS))
            .toArray();

    // The step is split in two, so that k times its first part is exact.
    private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;
    private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;
    private static final double PER_STEP = 1 / (STEP_HIGH + STEP_LOW);

    /** Adding this rounds a number to a whole one, which then stands in the sum's lowest bits. */
    private static final double ROUNDER = 0x1.8p52;

    /** Beyond this the result may overflow or lose digits. */
    private static final double LARGEST = 700;

    private TableExp() {}

    static double of(double x) {
        return Math.abs(x) < LARGEST ? inRange(x) : Math.exp(x);
    }

    private static double inRange(double x) {
        double sum = x * PER_STEP + ROUNDER;
        int k = (int) Double.doubleToRawLongBits(sum);
        return scaled(k, x - (sum - ROUNDER) * STEP_HIGH - (sum - ROUNDER) * STEP_LOW);
    }

    /** Returns 2^(k/256) · exp(r). */
    private static double scaled(int k, double r) {
        double power =
                POWERS[k & (STEPS - 1)] * Double.longBitsToDouble((long) ((k >> BITS) + Double.MAX_EXPONENT) << 52);
        return power + power * (r + r * r * (1.0 / 2 + r * (1.0 / 6 + r * (1.0 / 24))));
    }
}
