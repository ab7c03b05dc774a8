package org.bimm.bench.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.diagnostics.Convergence;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.model.HazardModel;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.trial.Trial;

/**
 * One timed analysis by a BIMM method.
 *
 * @param model the name of the model that was sampled
 * @param threads the threads used
 * @param seconds the median time of one analysis
 * @param convergence the diagnostics of its draws
 */
public record SamplerRun(String model, int threads, double seconds, Convergence convergence) {
    private static final int FEWEST_RUNS = 3;

    /** Times each model that the method takes, on 1, 2, 4, … threads, and keeps what a function makes of each run. */
    public static <T> List<T> time(
            Trial trial,
            Estimator method,
            List<HazardModel> offered,
            Settings settings,
            Duration each,
            Function<SamplerRun, T> keep) {
        List<Settings> models = byModel(method, offered, settings);
        int most = settings.execution().threads();
        int[] threads = IntStream.concat(IntStream.iterate(1, n -> n < most, n -> 2 * n), IntStream.of(most))
                .toArray();
        List<T> rows = new ArrayList<>();
        Trial sorted = trial.sorted();
        settings.execution().alone().run("Timing", models.size() * threads.length, () -> row -> {
            Settings own =
                    models.get(row / threads.length).withExecution(Execution.onThreads(threads[row % threads.length]));
            rows.add(keep.apply(of(sorted, method, own, each)));
        });
        return List.copyOf(rows);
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

    private static SamplerRun of(Trial trial, Estimator method, Settings settings, Duration each) {
        Result result = method.estimate(trial, settings);
        Posterior posterior = result.attachment(Posterior.class)
                .orElseThrow(() -> new NotEstimableException(result.reason().orElse("the method keeps no draws")));
        return new SamplerRun(
                result.output(ModelSummary.class).map(ModelSummary::name).orElse(method.name()),
                settings.execution().threads(),
                Timing.median(() -> method.estimate(trial, settings), each, FEWEST_RUNS),
                Convergence.of(posterior.identifiedDraws()));
    }
}
