package org.bimm.sampler.internal.posterior.shared;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.sampler.internal.posterior.LaplaceProposal;
import org.bimm.sampler.internal.posterior.Proposal;
import org.bimm.survival.internal.Newton;

/** The prior of a {@link HazardRegression}'s coefficients, with a proposal that is close to their posterior. Immutable. */
interface CoefficientPrior {
    /** Returns the log density, up to a constant. */
    double logDensity(double[] coefficients);

    /** Fills the array with a draw. */
    void draw(double[] coefficients, UniformRandomProvider random);

    /** Returns a proposal for one chain. */
    Proposal proposal(UniformRandomProvider random);

    /** Returns the regression's own normal prior, with Laplace's approximation at its posterior mode as the proposal. */
    static CoefficientPrior normal(HazardRegression regression, Newton mode) {
        return new CoefficientPrior() {
            @Override
            public double logDensity(double[] coefficients) {
                return regression.logPrior(coefficients, 0);
            }

            @Override
            public void draw(double[] coefficients, UniformRandomProvider random) {
                regression.drawPrior(coefficients, ZigguratSampler.NormalizedGaussian.of(random));
            }

            @Override
            public Proposal proposal(UniformRandomProvider random) {
                return new LaplaceProposal(mode, 0, random);
            }
        };
    }
}
