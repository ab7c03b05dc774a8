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
        double variate =
                (shape >= 1 ? standard(shape) : standard(shape + 1) * Math.pow(random.nextDouble(), 1 / shape)) / rate;
        return variate > SMALLEST ? variate : SMALLEST;
    }

    /** Fills a stretch of an array with variates. They are made in stages, so that the processor can overlap them. */
    void fill(double[] shape, double[] rate, double[] into, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] = normal.sample();
        }
        for (int i = from; i < to; i++) {
            double variate = shape[i] >= 1 ? propose(shape[i] - 1.0 / 3, into[i]) / rate[i] : 0;
            into[i] = variate > SMALLEST ? variate : next(shape[i], rate[i]);
        }
    }

    /** Fills a stretch of an array with variates of one distribution. */
    void fill(double shape, double rate, double[] into, int from, int to) {
        double d = shape - 1.0 / 3;
        double c = 1 / Math.sqrt(9 * d);
        double scale = 1 / rate;
        for (int i = from; i < to; i++) {
            double variate = shape >= 1 ? propose(d, c, normal.sample()) * scale : 0;
            into[i] = variate > SMALLEST ? variate : next(shape, rate);
        }
    }

    private double standard(double shape) {
        double variate;
        do {
            variate = propose(shape - 1.0 / 3, normal.sample());
        } while (variate == 0);
        return variate;
    }

    /** Returns the variate that this normal one proposes, or 0 if it is rejected. */
    private double propose(double d, double x) {
        return propose(d, 1 / Math.sqrt(9 * d), x);
    }

    private double propose(double d, double c, double x) {
        double y = c * x;
        double v = (1 + y) * (1 + y) * (1 + y);
        double u = random.nextDouble();
        double square = x * x;
        // The log of the chance of acceptance is at least −x⁴ / (108·d·(1 − |y|)), a tighter squeeze than the paper's.
        boolean accepted = (1 - u) * (1 - Math.abs(y)) * 108 * d > square * square
                || (v > 0 && Math.log(u) < square / 2 + d * (1 - v + Math.log(v)));
        return accepted ? d * v : 0;
    }
}
