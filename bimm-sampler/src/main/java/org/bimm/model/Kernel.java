package org.bimm.model;

import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * One chain's sampler. It owns its random stream and buffers, and knows nothing of looping, threads or storage.
 *
 * <p>The state holds the four hazards, placed by {@link Transition#index}, and then the model's own {@linkplain
 * HazardModel#parameters parameters}.
 */
public interface Kernel {
    /** Fills the state with a draw from the prior: a dispersed start for a chain, and the truth in a calibration run. */
    void init(double[] state);

    /** Updates the state in a way that leaves the posterior given these data invariant. They may change between steps. */
    void step(double[] state, SufficientStatistics data);

    /** Returns each piece's prior, for the record. Without it, provenance has one matched to draws from {@link #init}. */
    default Optional<HazardPrior> prior() {
        return Optional.empty();
    }

    /**
     * Returns the terms of a state's log prior density that belong to one hazard, up to a constant; nothing if the kernel does not state
     * them. The four add up to the joint density. It is that of the logs of the rates and of other positive parameters, so that a
     * Gamma(a, b) piece adds a·log λ − b·λ. Only power scaling needs it.
     */
    default Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        return Optional.empty();
    }

    /** Is called once, before the first draw that is kept. A kernel may adapt its steps until then, and must not afterwards. */
    default void endWarmup() {}

    /**
     * Returns, for each of its steps that can reject a proposal, the share of proposals accepted since {@link #endWarmup}. A key
     * names what the step updates, such as {@code lambda2}.
     */
    default Map<String, Double> acceptanceRates() {
        return Map.of();
    }
}
