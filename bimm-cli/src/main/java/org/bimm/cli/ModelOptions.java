package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.BimmSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The hazard model, as every command that samples takes it. */
final class ModelOptions {
    @Option(
            names = "--model",
            paramLabel = "NAME",
            description = "Hazard model: independent (default), proportional, smooth or frailty.",
            order = 20)
    @Nullable
    String model;

    @Option(
            names = "--cuts",
            split = ",",
            paramLabel = "T",
            description = "Inner cuts of the hazards, in the trial's unit of time (default: automatic).",
            order = 21)
    double @Nullable [] cuts;

    @Option(
            names = "--prior",
            split = ",",
            hideParamSyntax = true,
            paramLabel = "SHAPE,RATE",
            description = "Gamma prior of each piece (default: automatic).",
            order = 23)
    double @Nullable [] prior;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "Steps discarded per chain (default: 500; none where draws are exact).",
            order = 27)
    @Nullable
    Integer warmup;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of all random numbers (default: 1).", order = 28)
    @Nullable
    Long seed;

    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            description = "Add your own methods and hazard models; repeatable.",
            order = 80)
    List<Path> plugins = new ArrayList<>();

    Catalogue catalogue() {
        return Catalogue.withPlugins(plugins);
    }

    Choices addTo(Choices choices, Catalogue catalogue) {
        return choices.put(BimmSettings.MODEL, model, catalogue::model)
                .put(BimmSettings.CUTS, cuts, Cuts::of)
                .put(BimmSettings.PRIOR, prior, ModelOptions::gamma)
                .put(BimmSettings.WARMUP, warmup)
                .put(Settings.SEED, seed);
    }

    private static GammaPrior gamma(double[] pair) {
        if (pair.length != 2) {
            throw new InvalidInputException(
                    "--prior has " + Text.count(pair.length, "number") + ": give the shape and the rate, such as 1,2.");
        }
        return new GammaPrior(pair[0], pair[1]);
    }
}
