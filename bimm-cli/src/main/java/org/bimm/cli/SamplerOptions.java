package org.bimm.cli;

import org.bimm.analysis.Catalogue;
import org.bimm.sampler.BimmSettings;

/** The hazard model of a real trial, and its chains. */
final class SamplerOptions extends Options {
    private final ModelOptions model = include(new ModelOptions());
    private final Flag<Integer> pieces = option(
            22, "--pieces", "N", Integer.class, "Or this many pieces, with equal numbers of deaths after progression.");
    private final Flag<Double> priorShape = option(
            24, "--prior-shape", "A", Double.class, "Or a prior of this shape, centred on each hazard's crude rate.");
    private final Flag<Integer> chains = option(25, "--chains", "N", Integer.class, "Chains (default: 8).");
    private final Flag<Integer> draws =
            option(26, "--draws", "N", Integer.class, "Draws kept per chain (default: 1500).");

    Catalogue catalogue() {
        return model.catalogue();
    }

    Choices addTo(Choices choices, Catalogue catalogue) {
        return model.addTo(choices, catalogue)
                .put(BimmSettings.PIECES, pieces.value())
                .put(BimmSettings.PRIOR_SHAPE, priorShape.value())
                .put(BimmSettings.CHAINS, chains.value())
                .put(BimmSettings.DRAWS, draws.value());
    }
}
