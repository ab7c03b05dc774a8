package org.bimm.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.bimm.internal.Stats;
import org.jspecify.annotations.Nullable;

/**
 * The mean over chains of their autocovariances, with divisor n. The first lags are summed directly, which is all that
 * a well-mixed chain needs; asking for more brings them all by FFT, in n log n time.
 */
final class Autocovariance {
    private static final int DIRECT_LAGS = 24;

    private final double[][] centred;
    private final int length;
    private double @Nullable [] all;

    /** Takes chains from which their means have been subtracted. */
    Autocovariance(double[][] chains) {
        length = chains[0].length;
        centred = chains;
    }

    double at(int lag) {
        if (lag >= DIRECT_LAGS) {
            return allLags()[lag];
        }
        double sum = 0;
        for (double[] chain : centred) {
            sum += products(chain, lag);
        }
        return sum / length / centred.length;
    }

    /** Two real chains go through one complex transform: the real part of its autocovariance is the sum of theirs. */
    double[] allLags() {
        if (all == null) {
            int padded = Integer.highestOneBit(2 * length - 1) << 1;
            double[][] power = new double[2][padded];
            for (int c = 0; c < centred.length; c += 2) {
                double[][] pair = {
                    Arrays.copyOf(centred[c], padded),
                    c + 1 < centred.length ? Arrays.copyOf(centred[c + 1], padded) : new double[padded]
                };
                FastFourierTransformer.transformInPlace(pair, DftNormalization.STANDARD, TransformType.FORWARD);
                for (int k = 0; k < padded; k++) {
                    power[0][k] += (pair[0][k] * pair[0][k] + pair[1][k] * pair[1][k]) / length / centred.length;
                }
            }
            FastFourierTransformer.transformInPlace(power, DftNormalization.STANDARD, TransformType.INVERSE);
            all = Arrays.copyOf(power[0], length);
        }
        return all;
    }

    private static double products(double[] chain, int lag) {
        // Two sums, so that each addition need not wait for the one before.
        double even = 0;
        double odd = 0;
        int i = lag;
        for (; i + 1 < chain.length; i += 2) {
            even += chain[i] * chain[i - lag];
            odd += chain[i + 1] * chain[i + 1 - lag];
        }
        return even + odd + (i < chain.length ? chain[i] * chain[i - lag] : 0);
    }

    /** Subtracts the mean from each value, and returns it. */
    static double centre(double[] chain) {
        double mean = Stats.mean(chain);
        for (int i = 0; i < chain.length; i++) {
            chain[i] -= mean;
        }
        return mean;
    }
}
