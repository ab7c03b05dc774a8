package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.survival.internal.Columns;

/** The jumps of the flag or the category in {@link PriorPaths} to one level. Their baseline hazard, which has no prior, is constant. */
final class PriorJumps {
    private final int first;
    private final double[] level;
    private final double[] coefficients;
    private final double baseline;

    // By stretch of time at risk: its regressors, and its start and stop since progression.
    private final List<double[]> regressors = new ArrayList<>();
    private final List<double[]> stretches = new ArrayList<>();

    /** The places of the stretches that end in a jump. */
    private final List<Integer> jumps = new ArrayList<>();

    /** Takes the level's values of the regressors from one on. The baseline gives this mean rate over some typical regressors. */
    PriorJumps(int first, double[] level, double rate, List<double[]> typical, UniformRandomProvider random) {
        this.first = first;
        this.level = level;
        coefficients = ZigguratSampler.NormalizedGaussian.of(random)
                .samples(typical.get(0).length)
                .toArray();
        baseline = rate
                / typical.stream()
                        .filter(this::isAtRisk)
                        .mapToDouble(this::risk)
                        .average()
                        .orElse(1);
    }

    double rate(double[] x) {
        return isAtRisk(x) ? baseline * risk(x) : 0;
    }

    /** Records a time spent with these regressors. */
    void expose(double[] x, double from, double to) {
        if (isAtRisk(x)) {
            regressors.add(x.clone());
            stretches.add(new double[] {from, to});
        }
    }

    /** Ends the last of those in a jump, and sets the regressors to the level. */
    void make(double[] x) {
        jumps.add(stretches.size() - 1);
        System.arraycopy(level, 0, x, first, level.length);
    }

    boolean happened() {
        return !jumps.isEmpty();
    }

    /** Returns the coefficients and the factor. Breslow's baseline expects just the jumps seen, so the true factor is expected over seen. */
    DoubleStream truth() {
        double expected = IntStream.range(0, stretches.size())
                .mapToDouble(i -> rate(regressors.get(i))
                        * (stretches.get(i)[1] - stretches.get(i)[0]))
                .sum();
        return DoubleStream.concat(Arrays.stream(coefficients), DoubleStream.of(expected / jumps.size()));
    }

    /** Returns the log partial likelihood of some coefficients. The full one would know that the baseline is constant, as the model does not. */
    double logLikelihood(double[] others) {
        double[] risks = regressors.stream()
                .mapToDouble(x -> Math.exp(Columns.dot(x, others)))
                .toArray();
        double[] from = stretches.stream().mapToDouble(stretch -> stretch[0]).toArray();
        double[] to = stretches.stream().mapToDouble(stretch -> stretch[1]).toArray();
        double sum = 0;
        for (int jump : jumps) {
            double atRisk = 0;
            for (int i = 0; i < risks.length; i++) {
                atRisk += from[i] < to[jump] && to[jump] <= to[i] ? risks[i] : 0;
            }
            sum += Math.log(risks[jump] / atRisk);
        }
        return sum;
    }

    private double risk(double[] x) {
        return Math.exp(Columns.dot(x, coefficients));
    }

    private boolean isAtRisk(double[] x) {
        return !Arrays.equals(level, 0, level.length, x, first, first + level.length);
    }
}
