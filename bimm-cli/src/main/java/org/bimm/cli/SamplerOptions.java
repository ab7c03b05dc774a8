package org.bimm.cli;

import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.BimmSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The hazard model and its sampler. */
final class SamplerOptions {
    @Option(
            names = "--cuts",
            split = ",",
            paramLabel = "T",
            description = "Inner cuts of the hazards, in the trial's unit (default: from the data).",
            order = 20)
    double @Nullable [] cuts;

    @Option(
            names = "--pieces",
            paramLabel = "N",
            description = "Or this many pieces, with equal numbers of deaths after progression.",
            order = 21)
    @Nullable
    Integer pieces;

    @Option(
            names = "--prior",
            split = ",",
            hideParamSyntax = true,
            paramLabel = "SHAPE,RATE",
            description = "Gamma prior of each piece (default: centred on the hazard's crude rate).",
            order = 22)
    double @Nullable [] prior;

    @Option(names = "--model", paramLabel = "NAME", description = "Hazard model: independent (default).", order = 23)
    @Nullable
    String model;

    @Option(names = "--chains", paramLabel = "N", description = "Chains (default: 8).", order = 24)
    @Nullable
    Integer chains;

    @Option(names = "--draws", paramLabel = "N", description = "Draws kept per chain (default: 1500).", order = 25)
    @Nullable
    Integer draws;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "Steps discarded per chain (default: 500; none where draws are exact).",
            order = 26)
    @Nullable
    Integer warmup;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of all random numbers (default: 1).", order = 27)
    @Nullable
    Long seed;

    void addTo(Choices choices, Catalogue catalogue) {
        choices.put(BimmSettings.CUTS, cuts, Cuts::of)
                .put(BimmSettings.PIECES, pieces)
                .put(BimmSettings.PRIOR, prior, SamplerOptions::gamma)
                .put(BimmSettings.MODEL, model, catalogue::model)
                .put(BimmSettings.CHAINS, chains)
                .put(BimmSettings.DRAWS, draws)
                .put(BimmSettings.WARMUP, warmup)
                .put(Settings.SEED, seed);
    }

    static GammaPrior gamma(double[] pair) {
        if (pair.length != 2) {
            throw new InvalidInputException(
                    "--prior has " + Text.count(pair.length, "number") + ": give the shape and the rate, such as 1,2.");
        }
        return new GammaPrior(pair[0], pair[1]);
    }
}
