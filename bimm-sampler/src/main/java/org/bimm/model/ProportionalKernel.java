package org.bimm.model;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.internal.Slice;

/**
 * λ₂* = θ·λ₂ in every piece, with θ ~ Gamma(1, 1): two conjugate blocks. With few stayers those two alone crawl along
 * the ridge on which λ₂* is constant, so a slice step also moves θ along it (Yu and Meng's 2011 interweaving).
 */
final class ProportionalKernel implements Kernel {
    private static final GammaPrior RATIO = new GammaPrior(1, 1);
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;
    private static final Transition SWITCH = Transition.DEATH_AFTER_SWITCH;

    private final IndependentKernel independent;
    private final UniformRandomProvider random;
    private final GammaVariates gamma;
    private final GammaPrior stay;
    private final int pieces;
    private final DoubleUnaryOperator ridge = this::alongRidge;
    private double ridgeEvents;
    private double ridgeExposure;

    ProportionalKernel(HazardPrior prior, UniformRandomProvider random) {
        this.random = random;
        independent = new IndependentKernel(prior, random);
        gamma = new GammaVariates(random);
        stay = prior.get(STAY);
        pieces = prior.pieces();
    }

    @Override
    public Optional<HazardPrior> prior() {
        return independent.prior();
    }

    @Override
    public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        return hazard == SWITCH
                ? Optional.of(state -> RATIO.logDensityOfLog(state[4 * pieces]))
                : independent.logPrior(hazard);
    }

    @Override
    public void init(double[] state) {
        independent.init(state);
        setRatio(state, gamma.next(RATIO.shape(), RATIO.rate()));
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        independent.step(state, data, Transition.DEATH_WITHOUT_PROGRESSION);
        independent.step(state, data, Transition.PROGRESSION);
        double expected = 0;
        for (int j = 0; j < pieces; j++) {
            double rate = gamma.next(
                    stay.shape() + data.weightedEvents(STAY, j) + data.weightedEvents(SWITCH, j),
                    stay.rate() + data.exposure(STAY, j) + state[4 * pieces] * data.exposure(SWITCH, j));
            state[STAY.index(j, pieces)] = rate;
            expected += rate * data.exposure(SWITCH, j);
        }
        double ratio = gamma.next(RATIO.shape() + data.weightedEvents(SWITCH), RATIO.rate() + expected);
        ridgeEvents = pieces * stay.shape() + data.weightedEvents(STAY);
        ridgeExposure = 0;
        for (int j = 0; j < pieces; j++) {
            ridgeExposure += ratio * state[STAY.index(j, pieces)] * (stay.rate() + data.exposure(STAY, j));
        }
        double moved = Math.exp(Slice.step(ridge, Math.log(ratio), 3 / Math.sqrt(1 + ridgeEvents), random));
        for (int j = 0; j < pieces; j++) {
            state[STAY.index(j, pieces)] *= ratio / moved;
        }
        setRatio(state, moved);
    }

    /** The log density of log θ given λ₂*. */
    private double alongRidge(double logRatio) {
        return (RATIO.shape() - ridgeEvents) * logRatio
                - RATIO.rate() * Math.exp(logRatio)
                - ridgeExposure * Math.exp(-logRatio);
    }

    private void setRatio(double[] state, double ratio) {
        state[4 * pieces] = ratio;
        for (int j = 0; j < pieces; j++) {
            state[SWITCH.index(j, pieces)] = ratio * state[STAY.index(j, pieces)];
        }
    }
}
