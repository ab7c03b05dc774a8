package org.bimm.analysis;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.model.HazardModel;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Trial;

/**
 * How fast a BIMM method runs with one hazard model on some number of threads, once Java has compiled it. The time is that
 * of a whole analysis: set-up, warm-up, sampling, imputation, refit and pooling.
 *
 * @param model the hazard model's name
 * @param threads the threads used
 * @param seconds the median time of one analysis
 * @param draws the draws kept
 * @param logHazardRatioEss the bulk ESS of log HR
 * @param smallestEss the smallest bulk ESS of any variable
 * @param largestRhat the largest R-hat of any variable
 */
public record Throughput(
        String model,
        int threads,
        double seconds,
        int draws,
        double logHazardRatioEss,
        double smallestEss,
        double largestRhat) {
    private static final int FEWEST_RUNS = 3;

    /**
     * Measures each model on 1, 2, 4, … threads, up to those of the settings.
     *
     * @param each how long to time each row for, after running it for as long untimed
     * @throws NotEstimableException if the trial gives no estimate
     * @throws InvalidInputException if the method has no hazard model
     */
    public static List<Throughput> of(
            Trial trial, Estimator method, List<HazardModel> offered, Settings settings, Duration each) {
        if (!method.settings().contains(BimmSettings.CHAINS)) {
            throw new InvalidInputException(method.name() + " has no sampler to time: choose a BIMM method.");
        }
        List<HazardModel> models = method.settings().contains(BimmSettings.MODEL) ? offered : offered.subList(0, 1);
        int most = settings.execution().threads();
        int[] threads = IntStream.concat(IntStream.iterate(1, n -> n < most, n -> 2 * n), IntStream.of(most))
                .toArray();
        Throughput[] rows = new Throughput[models.size() * threads.length];
        Trial sorted = trial.sorted();
        settings.execution()
                .alone()
                .run(
                        "Timing",
                        rows.length,
                        () -> row -> rows[row] = measure(
                                sorted,
                                method,
                                settings.with(BimmSettings.MODEL, models.get(row / threads.length))
                                        .withExecution(Execution.onThreads(threads[row % threads.length])),
                                each));
        return List.of(rows);
    }

    private static Throughput measure(Trial trial, Estimator method, Settings settings, Duration each) {
        Result result = method.estimate(trial, settings);
        Convergence convergence = Convergence.of(result.attachment(Posterior.class)
                .orElseThrow(() -> new NotEstimableException(result.reason().orElse("the method keeps no draws")))
                .identifiedDraws());
        return new Throughput(
                String.valueOf(result.details()
                        .getOrDefault("model", settings.get(BimmSettings.MODEL).name())),
                settings.execution().threads(),
                Timing.median(() -> method.estimate(trial, settings), each, FEWEST_RUNS),
                convergence.draws().size(),
                convergence.variable("log_hr").essBulk(),
                SelfCheck.defined(convergence, Variable::essBulk).min().orElse(Double.NaN),
                SelfCheck.defined(convergence, Variable::rhat).max().orElse(Double.NaN));
    }
}
