package org.bimm.check;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The graphical test of uniform ranks of Säilynoja, Bürkner and Vehtari (2022). Its statistic is the smallest binomial
 * tail probability of the empirical distribution function at any rank. The chance that uniform ranks keep within a band
 * is computed exactly, by recursion over the ranks.
 */
final class Uniformity {
    private final int samples;
    private final int bins;
    /** By k and count: the smaller tail probability of that many ranks being at most k. */
    private final double[][] tail;

    private final double[] logFactorial;

    Uniformity(int samples, int bins) {
        logFactorial = IntStream.rangeClosed(0, samples)
                .mapToDouble(count -> LogGamma.value(count + 1.0))
                .toArray();
        this.samples = samples;
        this.bins = bins;
        tail = new double[bins - 1][samples + 1];
        for (int k = 0; k < tail.length; k++) {
            BinomialDistribution count = new BinomialDistribution(null, samples, (k + 1.0) / bins);
            double[] mass = IntStream.rangeClosed(0, samples)
                    .mapToDouble(count::probability)
                    .toArray();
            double below = 0;
            double above = 0;
            for (int c = 0; c <= samples; c++) {
                below += mass[c];
                tail[k][c] = below;
            }
            for (int c = samples; c >= 0; c--) {
                above += mass[c];
                tail[k][c] = Math.min(tail[k][c], above);
            }
        }
    }

    /** Returns, for each rank but the last, how many ranks are at most it. */
    int[] counts(int[] ranks) {
        return IntStream.range(0, bins - 1)
                .map(k -> (int) Arrays.stream(ranks).filter(rank -> rank <= k).count())
                .toArray();
    }

    double pValue(int[] ranks) {
        int[] counts = counts(ranks);
        return escapes(IntStream.range(0, counts.length)
                .mapToDouble(k -> tail[k][counts[k]])
                .min()
                .orElseThrow());
    }

    /** Returns the least and greatest counts at each rank whose p-value is above this level. */
    int[][] band(double level) {
        double low = 0;
        double high = level;
        for (int halving = 0; halving < 30; halving++) {
            double middle = (low + high) / 2;
            if (escapes(middle) <= level) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return limits(low);
    }

    private int[][] limits(double threshold) {
        return Arrays.stream(tail)
                .map(tails -> IntStream.rangeClosed(0, samples)
                        .filter(c -> tails[c] > threshold * (1 + 1e-9))
                        .summaryStatistics())
                .map(range -> new int[] {Math.min(samples + 1, range.getMin()), Math.max(-1, range.getMax())})
                .toArray(int[][]::new);
    }

    private double escapes(double threshold) {
        double[] chances = new double[bins];
        Arrays.fill(chances, 1.0 / bins);
        return escapes(limits(threshold), chances);
    }

    /**
     * Returns the chance that ranks with these probabilities leave a band. Multinomial counts are independent Poisson ones given their
     * total, so the recursion is a repeated convolution.
     */
    double escapes(int[][] limits, double[] chances) {
        double[] poisson = new double[samples + 1];
        double[] inside = new double[samples + 1];
        inside[0] = 1;
        int[] previous = {0, 0};
        for (int k = 0; k < bins; k++) {
            int[] range = k < limits.length ? limits[k] : new int[] {samples, samples};
            if (k == 0 || chances[k] != chances[k - 1]) {
                double mean = samples * Math.max(Double.MIN_NORMAL, chances[k]);
                Arrays.setAll(poisson, count -> poisson(count, mean));
            }
            double[] next = new double[samples + 1];
            for (int to = range[0]; to <= range[1]; to++) {
                for (int from = previous[0]; from <= Math.min(to, previous[1]); from++) {
                    next[to] += inside[from] * poisson[to - from];
                }
            }
            inside = next;
            previous = range;
        }
        return Math.max(0, 1 - inside[samples] / poisson(samples, samples));
    }

    private double poisson(int count, double mean) {
        return Math.exp(count * Math.log(mean) - mean - logFactorial[count]);
    }
}
