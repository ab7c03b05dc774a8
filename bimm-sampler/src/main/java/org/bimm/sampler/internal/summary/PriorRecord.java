package org.bimm.sampler.internal.summary;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.SuppliedModel;

/**
 * The priors that a model did use, which for a plug-in need not be those that it was offered.
 *
 * @param plain each hazard's {@code shape} and {@code rate}; they are NaN where the hazard has no Gamma prior
 * @param source how they are known
 */
public record PriorRecord(Map<String, Object> plain, String source) {
    private static final int DRAWS = 2000;

    static PriorRecord of(ArmModel model) {
        Kernel kernel = model.model().kernel(model.prior(), Streams.of(0, "prior", 0));
        Optional<HazardPrior> stated = kernel.prior();
        double[][] draws = stated.isPresent() ? new double[0][] : priorDraws(kernel, model);
        Map<String, Object> plain = new LinkedHashMap<>();
        for (Transition transition : Transition.values()) {
            plain.put(
                    transition.symbol(),
                    !model.usesPriorOf(transition)
                            ? gamma(Double.NaN, Double.NaN)
                            : stated.map(prior -> gamma(
                                            prior.get(transition).shape(),
                                            prior.get(transition).rate()))
                                    .orElseGet(() -> matched(draws[transition.index(0, 1)])));
        }
        if (model instanceof SuppliedModel) {
            return new PriorRecord(plain, "only of hazards that the draws supplied do not hold");
        }
        return new PriorRecord(
                plain,
                stated.isPresent()
                        ? "stated by the model"
                        : "matched to the mean and variance of " + DRAWS + " draws from the plug-in's init");
    }

    /** Returns a hazard's Gamma prior, if it has one. */
    public Optional<GammaPrior> of(Transition transition) {
        return plain.get(transition.symbol()) instanceof Map<?, ?> own
                        && own.get("shape") instanceof Double shape
                        && own.get("rate") instanceof Double rate
                        && shape > 0
                        && rate > 0
                        && Double.isFinite(shape + rate)
                ? Optional.of(new GammaPrior(shape, rate))
                : Optional.empty();
    }

    /** Returns draws of each hazard, which go round its pieces. */
    private static double[][] priorDraws(Kernel kernel, ArmModel model) {
        int pieces = model.data().pieces();
        double[] state =
                new double[4 * pieces + model.model().parameters(pieces).size()];
        double[][] draws = new double[4][DRAWS];
        for (int k = 0; k < DRAWS; k++) {
            kernel.init(state);
            for (Transition transition : Transition.values()) {
                draws[transition.index(0, 1)][k] = state[transition.index(k % pieces, pieces)];
            }
        }
        return draws;
    }

    private static Map<String, Object> matched(double[] draws) {
        double rate = Stats.mean(draws) / Stats.variance(draws);
        return gamma(rate * Stats.mean(draws), rate);
    }

    private static Map<String, Object> gamma(double shape, double rate) {
        return Maps.ordered("shape", shape, "rate", rate);
    }
}
