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

    /** This many lags share a pass over the draws, so that each addition need not wait for the one before. */
    private static final int BLOCK = 4;

    private final double[] direct = new double[DIRECT_LAGS];
    private int summed;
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
        for (; summed <= lag; summed += BLOCK) {
            for (double[] chain : centred) {
                addProducts(chain, summed);
            }
        }
        return direct[lag] / length / centred.length;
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

    private void addProducts(double[] chain, int lag) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        double oneBack = 0;
        double twoBack = 0;
        double threeBack = 0;
        for (int i = lag; i < chain.length; i++) {
            double value = chain[i];
            double lagged = chain[i - lag];
            first += value * lagged;
            second += value * oneBack;
            third += value * twoBack;
            fourth += value * threeBack;
            threeBack = twoBack;
            twoBack = oneBack;
            oneBack = lagged;
        }
        direct[lag] += first;
        direct[lag + 1] += second;
        direct[lag + 2] += third;
        direct[lag + 3] += fourth;
    }

    /** Subtracts the mean from each value, and returns it. Summing offsets from the first value makes it exact for a constant chain. */
    static double centre(double[] chain) {
        double origin = chain[0];
        double even = 0;
        double odd = chain.length % 2 == 0 ? 0 : chain[chain.length - 1] - origin;
        for (int i = 0; i + 1 < chain.length; i += 2) {
            even += chain[i] - origin;
            odd += chain[i + 1] - origin;
        }
        double mean = origin + (even + odd) / chain.length;
        for (int i = 0; i < chain.length; i++) {
            chain[i] -= mean;
        }
        return mean;
    }
}
