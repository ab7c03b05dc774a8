package org.bimm.model;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Gamma variates by the method of Marsaglia and Tsang (2000), on Commons RNG's ziggurat normals. Unlike Commons RNG's
 * Gamma sampler it takes a new shape at each call without allocating, as Gibbs steps need.
 */
public final class GammaVariates {
    /** Tiny shapes give variates that underflow, and a hazard of exactly zero has no inverse. */
    private static final double SMALLEST = 1e-150;

    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;

    /** Draws from this stream. */
    public GammaVariates(UniformRandomProvider random) {
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /** Returns a positive variate with mean shape / rate. */
    public double next(double shape, double rate) {
        if (!(shape > 0 && rate > 0 && shape < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("Gamma(" + shape + ", " + rate + ") is not a distribution");
        }
        return Math.max(
                SMALLEST,
                (shape >= 1 ? standard(shape) : standard(shape + 1) * Math.pow(random.nextDouble(), 1 / shape)) / rate);
    }

    private double standard(double shape) {
        double d = shape - 1.0 / 3;
        double c = 1 / Math.sqrt(9 * d);
        while (true) {
            double x = normal.sample();
            double root = 1 + c * x;
            if (root > 0) {
                double v = root * root * root;
                double u = random.nextDouble();
                double square = x * x;
                if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v))) {
                    return d * v;
                }
            }
        }
    }
}
