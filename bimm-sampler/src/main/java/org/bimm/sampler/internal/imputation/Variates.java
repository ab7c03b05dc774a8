package org.bimm.sampler.internal.imputation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.model.GammaVariates;

/** The samplers that imputation needs, all on one stream. */
record Variates(UniformRandomProvider uniform, ZigguratSampler.Exponential exponential, GammaVariates gamma) {
    static Variates of(UniformRandomProvider random) {
        return new Variates(random, ZigguratSampler.Exponential.of(random), new GammaVariates(random));
    }
}
