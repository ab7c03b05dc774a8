package org.bimm.sampler.internal.posterior.shared;

import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.internal.Acceptance;
import org.bimm.sampler.internal.posterior.LaplaceProposal;
import org.bimm.survival.internal.Columns;

/**
 * One chain's independence Metropolis sampler of the coefficients of {@link Jumps}. A rare flag among the regressors skews their posterior,
 * which on one side falls off only as the prior does. A chain sticks out there unless the proposal reaches as far, so that is Laplace's
 * approximation with heavy Student tails.
 */
final class JumpChain {
    private static final double DEGREES_OF_FREEDOM = 5;
    private static final int PROPOSALS_PER_STEP = 3;

    final double[] current;
    final int jumps;

    private final Jumps model;
    private final double[] proposal;
    private final LaplaceProposal laplace;
    private final UniformRandomProvider random;

    /** The current coefficients' log posterior, less their log proposal density. The first proposal is always taken. */
    private double weight = Double.NEGATIVE_INFINITY;

    JumpChain(Jumps model, UniformRandomProvider random) {
        this.model = model;
        this.random = random;
        jumps = model.count();
        current = new double[model.dimension()];
        proposal = new double[current.length];
        laplace = new LaplaceProposal(model.mode, 0, DEGREES_OF_FREEDOM, random);
    }

    void step(Acceptance acceptance) {
        for (int k = 0; k < PROPOSALS_PER_STEP; k++) {
            laplace.draw(proposal);
            double proposed =
                    model.logLikelihood(proposal) - Columns.dot(proposal, proposal) / 2 - laplace.logDensity(proposal);
            if (acceptance.count(Double.isFinite(proposed) && Math.log(random.nextDouble()) < proposed - weight)) {
                weight = proposed;
                System.arraycopy(proposal, 0, current, 0, current.length);
            }
        }
    }
}
