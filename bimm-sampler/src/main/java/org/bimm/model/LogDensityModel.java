package org.bimm.model;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A plug-in hazard model that is a {@link LogHazardPrior} on the two hazards after progression. A class gives its name, its log density
 * and its draw, and {@link HazardModels#of} supplies the rest.
 */
public interface LogDensityModel extends HazardModel, LogHazardPrior {
    @Override
    default Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
        return sampled().kernel(prior, random);
    }

    @Override
    default List<String> parameters(int pieces) {
        return sampled().parameters(pieces);
    }

    @Override
    default List<String> parametersOf(Transition hazard, int pieces) {
        return sampled().parametersOf(hazard, pieces);
    }

    @Override
    default boolean usesGammaPrior(Transition hazard) {
        return sampled().usesGammaPrior(hazard);
    }

    private HazardModel sampled() {
        return HazardModels.of(name(), this);
    }
}
