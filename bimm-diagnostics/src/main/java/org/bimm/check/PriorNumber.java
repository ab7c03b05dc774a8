package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Stats;
import org.bimm.model.GammaVariates;
import org.bimm.survival.internal.Columns;

/** The changes of the number in {@link PriorPaths}: normal, with a drift and a variance that are proportional to the gap. */
final class PriorNumber {
    private final ZigguratSampler.NormalizedGaussian normal;
    private final double sd;

    /** The drift, and then the effect of each regressor. */
    private final double[] coefficients;

    // By change.
    private final List<double[]> regressors = new ArrayList<>();
    private final List<Double> gaps = new ArrayList<>();
    private final List<Double> changes = new ArrayList<>();

    PriorNumber(int regressors, UniformRandomProvider random) {
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        sd = 1 / Math.sqrt(new GammaVariates(random).next(1, 0.01));
        coefficients = normal.samples(1L + regressors).map(z -> sd * z).toArray();
    }

    /** Returns a change over so many usual gaps, of which this share was spent switched. */
    double draw(double[] x, double gap, double switched) {
        double[] own = DoubleStream.concat(
                        DoubleStream.of(1, switched), Arrays.stream(x).skip(1))
                .toArray();
        double change = gap * Columns.dot(own, coefficients) + sd * Math.sqrt(gap) * normal.sample();
        regressors.add(own);
        gaps.add(gap);
        changes.add(change);
        return change;
    }

    /** Returns whether the median gap, which is the model's unit of time, is the usual one. */
    boolean haveMedianGapOfOne() {
        return !gaps.isEmpty()
                && Stats.quantile(
                                gaps.stream()
                                        .mapToDouble(Double::doubleValue)
                                        .sorted()
                                        .toArray(),
                                0.5)
                        == 1;
    }

    DoubleStream truth() {
        return DoubleStream.concat(Arrays.stream(coefficients), DoubleStream.of(sd));
    }

    /** Takes parameters in the order of {@link #truth}. */
    double logLikelihood(double[] parameters) {
        double squares = 0;
        for (int i = 0; i < changes.size(); i++) {
            double residual = changes.get(i) - gaps.get(i) * Columns.dot(regressors.get(i), parameters);
            squares += residual * residual / gaps.get(i);
        }
        double spread = parameters[coefficients.length];
        return -changes.size() * Math.log(spread) - squares / (2 * spread * spread);
    }
}
