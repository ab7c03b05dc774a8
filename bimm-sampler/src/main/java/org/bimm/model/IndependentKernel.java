package org.bimm.model;

import org.apache.commons.rng.UniformRandomProvider;

/** The paper's model: each piece of each hazard is Gamma(shape + events, rate + exposure), independently. */
final class IndependentKernel implements Kernel {
    private static final Transition[] TRANSITIONS = Transition.values();

    private final HazardPrior prior;
    private final GammaVariates gamma;

    IndependentKernel(HazardPrior prior, UniformRandomProvider random) {
        this.prior = prior;
        gamma = new GammaVariates(random);
    }

    @Override
    public void init(double[] state) {
        int pieces = prior.pieces();
        for (Transition transition : TRANSITIONS) {
            GammaPrior own = prior.get(transition);
            for (int j = 0; j < pieces; j++) {
                state[transition.index(j, pieces)] = gamma.next(own.shape(), own.rate());
            }
        }
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        for (Transition transition : TRANSITIONS) {
            step(state, data, transition);
        }
    }

    void step(double[] state, SufficientStatistics data, Transition transition) {
        int pieces = prior.pieces();
        GammaPrior own = prior.get(transition);
        for (int j = 0; j < pieces; j++) {
            state[transition.index(j, pieces)] =
                    gamma.next(own.shape() + data.events(transition, j), own.rate() + data.exposure(transition, j));
        }
    }
}
