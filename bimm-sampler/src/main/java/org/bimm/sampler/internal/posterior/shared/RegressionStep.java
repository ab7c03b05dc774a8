package org.bimm.sampler.internal.posterior.shared;

import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.internal.Acceptance;
import org.bimm.sampler.internal.posterior.Proposal;

/** One chain's independence Metropolis step for the coefficients of a {@link HazardRegression}. */
final class RegressionStep {
    final double[] coefficients;

    /** Each piece's time at risk, weighted by the hazard ratios of the current coefficients. */
    final double[] exposure;

    final Acceptance acceptance = new Acceptance();

    private final HazardRegression model;
    private final CoefficientPrior prior;
    private final PartialLikelihood likelihood;
    private final Proposal proposals;
    private final UniformRandomProvider random;
    private final double[] proposal;
    private final double[] proposedExposure;

    /** The current coefficients' log posterior, less their log proposal density. */
    private double weight;

    RegressionStep(HazardRegression model, CoefficientPrior prior, UniformRandomProvider random) {
        this.model = model;
        this.prior = prior;
        this.random = random;
        likelihood = new PartialLikelihood(model);
        proposals = prior.proposal(random);
        coefficients = new double[model.dimension()];
        proposal = new double[coefficients.length];
        exposure = new double[model.cuts.pieces()];
        proposedExposure = new double[exposure.length];
    }

    /** Draws from the prior. */
    void init() {
        prior.draw(coefficients, random);
        weight = weightOf(coefficients);
        likelihood.weigh(exposure);
    }

    /** Returns whether the coefficients moved. */
    boolean step() {
        if (proposal.length == 0) {
            return false;
        }
        proposals.draw(proposal);
        double proposed = weightOf(proposal);
        // A start so far out that its likelihood is lost to rounding is left at once.
        boolean accepted = Double.isFinite(proposed)
                && !(Double.isFinite(weight) && Math.log(random.nextDouble()) >= proposed - weight);
        if (accepted) {
            weight = proposed;
            System.arraycopy(proposal, 0, coefficients, 0, proposal.length);
            likelihood.weigh(exposure);
        }
        return acceptance.count(accepted);
    }

    private double weightOf(double[] point) {
        double value = likelihood.evaluate(point) + prior.logDensity(point) - proposals.logDensity(point);
        if (model.evidence == null) {
            return value;
        }
        likelihood.weigh(proposedExposure);
        return value + model.evidence.logFactor(proposedExposure);
    }
}
