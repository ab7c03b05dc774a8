package org.bimm.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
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

    Autocovariance(double[][] chains, double[] means) {
        length = chains[0].length;
        centred = new double[chains.length][length];
        for (int c = 0; c < chains.length; c++) {
            for (int i = 0; i < length; i++) {
                centred[c][i] = chains[c][i] - means[c];
            }
        }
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
        double sum = 0;
        for (int i = lag; i < chain.length; i++) {
            sum += chain[i] * chain[i - lag];
        }
        return sum;
    }
}
