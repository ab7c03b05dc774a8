package org.bimm.sampler.internal.refit;

import java.util.Arrays;

/**
 * Sums the powers of u = (r·n₁ − n₀) / (r·n₁ + n₀) over the deaths, for {@link TwoArmScore}. Here r is the hazard
 * ratio, and n₀ and n₁ are the numbers at risk in the control and experimental arms.
 *
 * <p>Java may not reorder floating-point additions, so it never vectorises a plain sum. Each sum is therefore split
 * into 32 interleaved partial sums, which can be vectorised. The result is the same whether or not they are.
 */
final class PowerSums {
    private static final int LANES = 32;
    /**
     * Deaths are processed in chunks of this size, so that the four arrays fit in the processor's first-level cache.
     */
    private static final int CHUNK = 768;

    private final double[] u;
    private final double[] power;
    private final double[] odd;
    private final double[] even;

    PowerSums(int patients) {
        int capacity = Math.min(CHUNK, patients);
        u = new double[capacity];
        power = new double[capacity];
        odd = new double[capacity + LANES];
        even = new double[capacity + LANES];
    }

    /** Fills {@code sums}, whose length is even, from the first power up. */
    void compute(double[] control, double[] treated, int terms, double ratio, double[] sums) {
        Arrays.fill(sums, 0);
        for (int from = 0; from < terms; from += CHUNK) {
            int size = Math.min(CHUNK, terms - from);
            System.arraycopy(control, from, u, 0, size);
            System.arraycopy(treated, from, power, 0, size);
            divide(ratio, size);
            for (int k = 0; k < sums.length; k += 2) {
                addNextPair(size);
                sums[k] += total(odd, size);
                sums[k + 1] += total(even, size);
            }
        }
    }

    private void divide(double ratio, int terms) {
        for (int e = 0; e < terms; e++) {
            double x = TwoArmScore.imbalance(u[e], power[e], ratio);
            u[e] = x;
            power[e] = x;
        }
    }

    private void addNextPair(int terms) {
        for (int e = 0; e < terms; e++) {
            double x = u[e];
            double lower = power[e];
            double higher = x * lower;
            power[e] = higher * x;
            odd[e + LANES] = odd[e] + lower;
            even[e + LANES] = even[e] + higher;
        }
    }

    private static double total(double[] running, int terms) {
        double total = 0;
        for (int lane = terms; lane < terms + LANES; lane += 8) {
            total += four(running, lane) + four(running, lane + 4);
        }
        return total;
    }

    private static double four(double[] values, int from) {
        return (values[from] + values[from + 1]) + (values[from + 2] + values[from + 3]);
    }
}
