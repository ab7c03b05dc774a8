package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Streams;

/**
 * Each chain's distribution function of its ranks among all draws, less the uniform one, with a band that holds every chain at every rank about 95% of
 * the time if the chains agree. The plot is that of Säilynoja, Bürkner and Vehtari (2022).
 *
 * <p>They thin the draws until they are independent. Here all are kept, and the band is that of as many independent draws as a chain is worth by
 * itself. A count of ranks is then hypergeometric, and its limits are Cornish-Fisher quantiles. Their common normal deviate comes from the expected
 * number of crossings of a Brownian bridge, which bounds the chance of any.
 */
final class RankEcdf {
    private static final int STEPS = 40;
    private static final double LEVEL = 0.05;

    /** With fewer effective draws in a chain, the band is too wide to show much. */
    private static final int FEWEST_EFFECTIVE = 50;

    private final double effective;
    private final double[][] differences;
    private final double[] lower = new double[STEPS + 1];
    private final double[] upper = new double[STEPS + 1];

    /** Takes at least two chains of finite draws. */
    RankEcdf(double[][] chains) {
        differences = differences(chains);
        effective = Arrays.stream(chains).mapToDouble(RankEcdf::worth).average().orElseThrow();
        double z = deviate(chains.length);
        for (int k = 1; k < STEPS; k++) {
            double p = (double) k / STEPS;
            double sd = Math.sqrt(p * (1 - p) * (1 - 1.0 / chains.length) / effective);
            double skew = (1 - 2 * p) * (1 - 2.0 / chains.length) * (z * z - 1) / (6 * effective);
            // With very few effective draws the expansion fails, and must not turn the band away from 0.
            skew = Math.max(-z * sd / 2, Math.min(z * sd / 2, skew));
            lower[k] = Math.max(-p, skew - z * sd);
            upper[k] = Math.min(1 - p, skew + z * sd);
        }
    }

    static double[] ranks() {
        return IntStream.rangeClosed(0, STEPS)
                .mapToDouble(k -> (double) k / STEPS)
                .toArray();
    }

    /** Returns whether the chains are so sticky or short that keeping within the band says little. */
    boolean isWeak() {
        return effective < FEWEST_EFFECTIVE;
    }

    double[][] differences() {
        return differences;
    }

    double[] lower() {
        return lower;
    }

    double[] upper() {
        return upper;
    }

    private static double[][] differences(double[][] chains) {
        int length = chains[0].length;
        int size = chains.length * length;
        // Shuffled first, so that tied draws are not ranked by their chain.
        int[] shuffled =
                IndexSort.of(Streams.of(0, "rank ties", 0).doubles(size).toArray());
        int[] order = IndexSort.of(Arrays.stream(shuffled)
                .mapToDouble(k -> chains[k / length][k % length])
                .toArray());
        double[][] differences = new double[chains.length][STEPS + 1];
        int[] counts = new int[chains.length];
        for (int k = 1, rank = 0; k <= STEPS; k++) {
            for (; rank < (long) k * size / STEPS; rank++) {
                counts[shuffled[order[rank]] / length]++;
            }
            for (int c = 0; c < counts.length; c++) {
                differences[c][k] = (double) counts[c] / length - (double) rank / size;
            }
        }
        return differences;
    }

    /** The ESS of the chain's own quartiles. An ESS over all chains would widen the band by the very disagreement that it should show. */
    private static double worth(double[] chain) {
        Variable alone =
                Convergence.of(Draws.of(1, Map.of("x", chain))).variables().get(0);
        double ess = IntStream.rangeClosed(1, 3)
                .mapToDouble(quarter -> alone.essQuantile(quarter / 4.0))
                .filter(Double::isFinite)
                .average()
                .orElse(alone.isConstant() ? 1 : chain.length);
        return Math.min(chain.length, ess);
    }

    private static double deviate(int chains) {
        // The first rank may start outside the band; each step to the next adds the angle between their deviates.
        double crossings = 0.25;
        for (int k = 1; k + 1 < STEPS; k++) {
            crossings += Math.acos(Math.sqrt(k * (STEPS - k - 1.0) / ((k + 1.0) * (STEPS - k)))) / Math.PI;
        }
        // Two chains mirror each other, and count as one.
        return Math.sqrt(2 * Math.log(crossings * (chains == 2 ? 1 : chains) / LEVEL));
    }
}
