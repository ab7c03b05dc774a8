package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.BimmSettings;

/** The hazard model, as every command that samples takes it. */
final class ModelOptions extends Options {
    private final Flag<String> model = option(
            20,
            "--model",
            "NAME",
            String.class,
            "Hazard model: independent (default), proportional, smooth or frailty.");
    private final Flag<Double> cuts = option(
                    21,
                    "--cuts",
                    "T",
                    Double.class,
                    "Inner cuts of the hazards, in the trial's unit of time (default: automatic).")
            .commaSeparated();
    private final Flag<Double> prior = option(
                    23, "--prior", "SHAPE,RATE", Double.class, "Gamma prior of each piece (default: automatic).")
            .commaSeparated();
    private final Flag<Integer> warmup = option(
            27,
            "--warmup",
            "N",
            Integer.class,
            "Steps discarded per chain (default: 500; none where draws are exact).");
    private final Flag<Long> seed = option(28, "--seed", "N", Long.class, "Seed of all random numbers (default: 1).");
    private final Flag<Path> plugins = option(
                    80, "--plugin", "JAR", Path.class, "Add your own methods and hazard models; repeatable.")
            .repeatable();

    Catalogue catalogue() {
        return Catalogue.withPlugins(plugins.listOr(List.of()));
    }

    Choices addTo(Choices choices, Catalogue catalogue) {
        return choices.put(BimmSettings.MODEL, model.value(), catalogue::model)
                .put(BimmSettings.CUTS, cuts.list(), ModelOptions::cuts)
                .put(BimmSettings.PRIOR, prior.list(), ModelOptions::gamma)
                .put(BimmSettings.WARMUP, warmup.value())
                .put(Settings.SEED, seed.value());
    }

    private static Cuts cuts(List<Double> times) {
        return Cuts.of(times.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static GammaPrior gamma(List<Double> pair) {
        if (pair.size() != 2) {
            throw new InvalidInputException(
                    "--prior has " + Text.count(pair.size(), "number") + ": give the shape and the rate, such as 1,2.");
        }
        return new GammaPrior(pair.get(0), pair.get(1));
    }
}
