package org.bimm.bench.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.Progress;
import org.bimm.draws.Draws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.model.HazardModel;
import org.bimm.model.Transition;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.posterior.Sampling;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.trial.Trial;

/**
 * An analysis by a BIMM method with one hazard model, which is ready to be timed.
 *
 * @param model the name of the model that was sampled
 * @param settings its settings
 * @param posterior its draws, which are the same on any number of threads
 * @param sampling its first stage; nothing if the draws were supplied
 */
public record SamplerRun(String model, Settings settings, Posterior posterior, Optional<Sampling> sampling) {
    /** Runs the method once with each model that it takes. */
    public static List<SamplerRun> of(Trial trial, Estimator method, List<HazardModel> offered, Settings settings) {
        return byModel(method, offered, settings).stream()
                .map(own -> of(trial, method, own))
                .toList();
    }

    /** Returns the draws that a rival must match: all but those of a hazard that is implied by the estimate rather than sampled. */
    public Draws comparable() {
        List<String> names = new ArrayList<>(posterior.identifiedDraws().names());
        for (HazardFit arm : posterior.arms()) {
            for (int j = 0; arm.everyoneSwitched() && j < arm.cuts().pieces(); j++) {
                names.remove(arm.variable(Transition.DEATH_WITHOUT_SWITCH, j));
            }
        }
        return posterior.draws().select(names);
    }

    private static List<Settings> byModel(Estimator method, List<HazardModel> offered, Settings settings) {
        if (!method.settings().contains(BimmSettings.CHAINS)) {
            throw new InvalidInputException(method.name() + " has no sampler to time: choose a BIMM method.");
        }
        if (!method.settings().contains(BimmSettings.MODEL)) {
            if (settings.given().contains(BimmSettings.MODEL)) {
                throw new InvalidInputException(method.name() + " takes no hazard model: leave `model` out.");
            }
            return List.of(settings);
        }
        List<Settings> all = offered.stream()
                .map(model -> settings.with(BimmSettings.MODEL, model))
                .toList();
        List<Settings> accepted =
                all.stream().filter(own -> method.refusals(own).isEmpty()).toList();
        // If none is accepted, running the first gives the method's own refusal.
        return accepted.isEmpty() ? all : accepted;
    }

    private static SamplerRun of(Trial trial, Estimator method, Settings settings) {
        Result result = method.estimate(
                trial, settings.withExecution(settings.execution().withProgress(Progress.NONE)));
        Posterior posterior = result.attachment(Posterior.class)
                .orElseThrow(() -> new NotEstimableException(result.reason().orElse("the method keeps no draws")));
        return new SamplerRun(
                result.output(ModelSummary.class).map(ModelSummary::name).orElse(method.name()),
                settings,
                posterior,
                result.attachment(Sampling.class));
    }
}
