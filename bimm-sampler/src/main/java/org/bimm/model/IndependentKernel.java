package org.bimm.model;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.internal.Repeatable;

/** The paper's model: each piece of each hazard is Gamma(shape + events, rate + exposure), independently. */
final class IndependentKernel implements Kernel, Repeatable {
    private static final Transition[] TRANSITIONS = Transition.values();

    private final HazardPrior prior;
    private final GammaVariates gamma;
    private final double[] shape;
    private final double[] rate;

    IndependentKernel(HazardPrior prior, UniformRandomProvider random) {
        this.prior = prior;
        gamma = new GammaVariates(random);
        shape = new double[4 * prior.pieces()];
        rate = new double[shape.length];
    }

    @Override
    public Optional<HazardPrior> prior() {
        return Optional.of(prior);
    }

    @Override
    public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        return Optional.of(state -> IntStream.range(0, prior.pieces())
                .mapToDouble(j -> prior.get(hazard).logDensityOfLog(state[hazard.index(j, prior.pieces())]))
                .sum());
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
            update(data, transition);
        }
        gamma.fill(shape, rate, state, 0, shape.length);
    }

    void step(double[] state, SufficientStatistics data, Transition transition) {
        update(data, transition);
        int first = transition.index(0, prior.pieces());
        gamma.fill(shape, rate, state, first, first + prior.pieces());
    }

    @Override
    public void repeat(double[][] columns, int from, int to) {
        for (int v = 0; v < shape.length; v++) {
            gamma.fill(shape[v], rate[v], columns[v], from, to);
        }
    }

    private void update(SufficientStatistics data, Transition transition) {
        int pieces = prior.pieces();
        GammaPrior own = prior.get(transition);
        for (int j = 0; j < pieces; j++) {
            shape[transition.index(j, pieces)] = own.shape() + data.weightedEvents(transition, j);
            rate[transition.index(j, pieces)] = own.rate() + data.exposure(transition, j);
        }
    }
}
