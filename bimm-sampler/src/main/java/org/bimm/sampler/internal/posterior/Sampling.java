package org.bimm.sampler.internal.posterior;

import java.util.List;
import org.bimm.Execution;

/**
 * The first stage of a fit, which can be run again by itself, so that it can be timed.
 *
 * @param models each adjusted arm's
 * @param chains how they are sampled
 */
public record Sampling(List<ArmModel> models, Chains chains) {
    /** Samples every arm, warm-up included. */
    public List<HazardDraws> run(Execution execution) {
        return models.stream().map(model -> chains.run(model, execution)).toList();
    }

    /** Returns the names of what is sampled. */
    public List<String> variables() {
        return models.stream().flatMap(model -> model.variables().stream()).toList();
    }
}
