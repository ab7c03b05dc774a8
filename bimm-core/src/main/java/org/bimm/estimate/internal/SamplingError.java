package org.bimm.estimate.internal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.bimm.internal.Stats;
import org.bimm.survival.KaplanMeier;
import org.jspecify.annotations.Nullable;

/**
 * Adds its sampling error to a Kaplan-Meier curve. The fall of log survival over each step of a grid is multiplied by an independent
 * Gamma variate with mean 1 and the variance that Greenwood's formula gives. Its shape is about the number of deaths in the step, so
 * this is the posterior of the cumulative hazard under a vague Gamma process prior.
 */
public final class SamplingError {
    private final double[] hazard;
    private final double[] shape;
    private final @Nullable ContinuousSampler[] variates;
    private final UniformRandomProvider random;

    /** Reads the curve on a grid. Its draws take these random numbers. */
    public SamplingError(KaplanMeier curve, double[] grid, UniformRandomProvider random) {
        this.random = random;
        variates = new ContinuousSampler[grid.length];
        hazard = new double[grid.length];
        shape = new double[grid.length];
        double before = 1;
        double varianceBefore = 0;
        for (int i = 0; i < grid.length && before > 0; i++) {
            double survival = curve.survival(grid[i]);
            if (survival < before) {
                hazard[i] = Math.log(before / survival);
                double variance = curve.variance(grid[i]) / (survival * survival);
                // A curve that falls to 0 has an infinite hazard there, which no multiplier changes.
                shape[i] = variance > varianceBefore ? hazard[i] * hazard[i] / (variance - varianceBefore) : 0;
                variates[i] = shape[i] > 0 ? gamma(shape[i], random) : null;
                varianceBefore = variance;
                before = survival;
            }
        }
    }

    /** Returns the sum of the shapes, which is about the number of deaths. */
    public double deaths() {
        return Stats.sum(shape);
    }

    /** Returns a draw of the factor by which a whole hazard errs, when it was estimated from so many deaths. */
    public static double overallFactor(double deaths, UniformRandomProvider random) {
        return deaths > 0 ? gamma(deaths, random).sample() / deaths : 1;
    }

    /** Returns a draw of survival at each time of the grid. */
    public double[] draw() {
        return draw(overallFactor(deaths(), random));
    }

    /**
     * Returns such a draw, given its {@link #overallFactor}. Independent Gamma variates are independent of their sum once they are
     * divided by it, so the factor can be drawn before the curve is known.
     */
    public double[] draw(double overallFactor) {
        double[] values = new double[shape.length];
        for (int i = 0; i < values.length; i++) {
            ContinuousSampler variate = variates[i];
            values[i] = variate == null ? 0 : variate.sample();
        }
        double scale = overallFactor * deaths() / Stats.sum(values);
        double survival = 1;
        for (int i = 0; i < values.length; i++) {
            if (hazard[i] > 0) {
                survival *= Math.exp(-hazard[i] * (shape[i] > 0 ? scale * values[i] / shape[i] : 1));
            }
            values[i] = survival;
        }
        return values;
    }

    private static ContinuousSampler gamma(double shape, UniformRandomProvider random) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1);
    }
}
