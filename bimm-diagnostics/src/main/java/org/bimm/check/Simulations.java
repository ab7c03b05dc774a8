package org.bimm.check;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Maps;
import org.bimm.internal.Streams;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.stage.Model;

/** The trials of one calibration. Each depends on the settings and its number alone, so ours and another program's sampler see the same. */
final class Simulations {
    final Settings settings;
    final PriorTrial.Design design;

    Simulations(Settings given, PriorTrial.Family family) {
        if (!given.get(BimmSettings.HAZARD_PRIORS).isEmpty()) {
            throw new InvalidInputException(
                    "Calibration draws every hazard from one prior: give `prior` as SHAPE,RATE alone.");
        }
        settings = given;
        GammaPrior prior = given.find(BimmSettings.PRIOR).orElse(new GammaPrior(2, 4));
        design = new PriorTrial.Design(
                family,
                given.find(BimmSettings.CUTS).orElseGet(() -> Cuts.of(0.4 / prior.mean(), 0.8 / prior.mean())),
                prior,
                given.get(Calibration.PATIENTS),
                given.get(Calibration.COVARIATES),
                given.get(Calibration.CHANGING_CONFOUNDERS));
    }

    /** Returns the trials of the model that a BIMM method has under these settings. */
    static Simulations of(Estimator method, Settings settings) {
        if (!method.settings().contains(BimmSettings.MODEL)) {
            throw new InvalidInputException(method.name() + " has no sampler to calibrate: choose a BIMM method.");
        }
        Settings applied = method.applied(settings);
        SettingsRecord.requireAccepted(method, applied);
        Model model = Pipeline.behind(method).orElseGet(Pipeline::published).model(applied);
        if (applied.get(Calibration.CHANGING_CONFOUNDERS) && model.bridge().isEmpty()) {
            throw new InvalidInputException(
                    method.name()
                            + " does not model the paths of confounders: leave out `changing-confounders`, or choose bimm-robust with `methods`.");
        }
        return new Simulations(applied, Families.of(model, applied.get(BimmSettings.BRIDGE_SD)));
    }

    int size() {
        return settings.get(Calibration.SIMULATIONS);
    }

    /** Draws parameters from the prior, and a trial from them. Simulations count from 0. */
    PriorTrial trial(int simulation) {
        return PriorTrial.draw(design, random(simulation));
    }

    UniformRandomProvider random(int simulation) {
        return Streams.of(settings.get(Settings.SEED), "calibration trial", simulation);
    }

    /** Returns the resolved settings, as plain values. */
    Map<String, Object> record(String model) {
        return Maps.ordered(
                "model",
                model,
                "simulations",
                size(),
                "patients",
                design.size(),
                "covariates",
                design.covariates(),
                "changing-confounders",
                design.changing(),
                "cuts",
                Arrays.stream(design.cuts().inner()).boxed().toList(),
                "prior",
                List.of(design.prior().shape(), design.prior().rate()),
                "warmup",
                settings.get(BimmSettings.WARMUP),
                "seed",
                settings.get(Settings.SEED));
    }
}
