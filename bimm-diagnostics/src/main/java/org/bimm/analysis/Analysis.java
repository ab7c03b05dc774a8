package org.bimm.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.analysis.internal.CrossValidation;
import org.bimm.analysis.internal.PosteriorChance;
import org.bimm.analysis.internal.SurvivalSummary;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.estimate.Standing;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.Interactions;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Trial;

/**
 * Several methods' results for one trial. Beyond what {@link Estimator#estimate} gives, each has its survival summary,
 * a test of proportional hazards and, for BIMM, its {@link Convergence}, with the warnings that follow.
 */
public final class Analysis {
    private final Trial trial;
    private final List<Estimator> methods;
    private final Settings settings;
    private final Map<String, Result> results = new LinkedHashMap<>();

    private Analysis(Trial trial, List<Estimator> methods, Settings settings, boolean onDemand) {
        this.trial = trial;
        this.methods = List.copyOf(methods);
        this.settings = settings;
        Trial sorted = trial.sorted();
        Result[] all = new Result[methods.size()];
        double[] horizons = new double[all.length];
        // The recommended method takes longest. If it starts first, the others fill the time in which it cannot use
        // every thread.
        List<Integer> order = IntStream.range(0, all.length)
                .boxed()
                .sorted(Comparator.comparing(m -> methods.get(m).standing() != Standing.RECOMMENDED))
                .toList();
        settings.execution().run("Estimating", all.length, () -> task -> {
            int m = order.get(task);
            Estimator method = methods.get(m);
            all[m] = method.estimate(sorted, SettingsRecord.forMethod(method, methods, settings));
            horizons[m] = horizonOf(method, all[m]);
        });
        double horizon = Arrays.stream(horizons).min().orElseThrow();
        settings.execution().run("Summarising", all.length, () -> task -> {
            int m = order.get(task);
            Estimator method = methods.get(m);
            Settings own = method.applied(SettingsRecord.forMethod(method, methods, settings));
            all[m] = completed(
                    trial, upTo(horizon, all[m], own), own, onDemand && method.standing() != Standing.RECOMMENDED);
        });
        for (int m = 0; m < all.length; m++) {
            results.put(methods.get(m).name(), all[m]);
        }
    }

    /** Returns the longest common horizon that a method's curves allow. A naive method's curves, which can be very short, have no say. */
    private static double horizonOf(Estimator method, Result result) {
        return method.standing() == Standing.NAIVE || !result.isEstimable()
                ? Double.POSITIVE_INFINITY
                : result.attachment(AdjustedSurvival.class)
                        .map(AdjustedSurvival::horizon)
                        .orElse(Double.POSITIVE_INFINITY);
    }

    private static Result upTo(double horizon, Result result, Settings settings) {
        if (!result.isEstimable()) {
            return result;
        }
        return result.attachment(AdjustedSurvival.class)
                .filter(curves -> horizon < curves.horizon())
                .map(curves -> {
                    Result.Builder shorter =
                            result.toBuilder().attach(AdjustedSurvival.class, () -> curves.withHorizon(horizon));
                    SurvivalEstimates estimates = SurvivalEstimates.of(shorter.estimated(result.estimate()), settings)
                            .orElseThrow();
                    estimates.draws().ifPresent(draws -> shorter.attach(SurvivalDraws.class, () -> draws));
                    return shorter.attach(RestrictedMeanInterval.class, () -> RestrictedMeanInterval.of(estimates))
                            .estimated(result.estimate());
                })
                .orElse(result);
    }

    /** Adds the summaries and the checks to a result. On demand, the slow figures that no warning depends on wait until they are read. */
    static Result completed(Trial trial, Result result, Settings settings, boolean onDemand) {
        if (!result.isEstimable()) {
            return result;
        }
        double level = settings.get(Settings.LEVEL);
        Result.Builder more = result.toBuilder();
        // The curves are drawn first because that takes one thread, whereas any idle ones can share the diagnostics.
        Optional<SurvivalSummary> survival = SurvivalEstimates.of(result, settings)
                .map(estimates -> {
                    more.attach(SurvivalEstimates.class, () -> estimates);
                    return new SurvivalSummary(
                            estimates,
                            () -> RestrictedMeanInterval.of(result, level).orElseThrow(),
                            settings);
                });
        if (!onDemand) {
            survival.ifPresent(SurvivalSummary::computeIntervals);
        }
        result.attachment(Posterior.class).ifPresent(posterior -> {
            double threshold = settings.get(BimmSettings.THRESHOLD);
            more.report(new PosteriorChance(threshold, posterior.probabilityBelow(threshold)));
            SelfCheck.ofPosterior(posterior, posterior.identifiedDraws(), result, settings, onDemand, more);
            if (settings.get(BimmSettings.LOO)) {
                Loo loo = Loo.of(posterior.logLikelihood(trial, Integer.MAX_VALUE), settings.execution());
                more.attach(Loo.class, () -> loo).report(new CrossValidation(loo));
                loo.warnings().forEach(more::warn);
            }
            if (settings.get(BimmSettings.POWER_SCALE)) {
                PriorSensitivity sensitivity = PriorSensitivity.of(posterior, settings.execution());
                sensitivity.warnings().forEach(more.report(sensitivity)::warn);
            }
        });
        survival.ifPresent(summary -> summary.warnings().forEach(more.report(summary)::warn));
        result.attachment(AdjustedData.class).ifPresent(data -> SelfCheck.ofOutcomeModel(data, settings, more));
        return more.estimated(result.estimate());
    }

    /**
     * Runs the methods. One that gives no estimate does not stop the others.
     *
     * @throws InvalidInputException if there are no methods, or the settings do not fit the trial
     */
    public static Analysis of(Trial trial, List<Estimator> methods, Settings settings) {
        SettingsRecord.requireDistinct(methods);
        return new Analysis(trial, methods, settings, false);
    }

    /**
     * Gives the same results as {@link #of}, and sooner to a caller who reads only the estimates and the warnings. Except for the recommended
     * method, the intervals of the curves and the diagnostics of exact draws are computed when they are first read.
     */
    public static Analysis onDemand(Trial trial, List<Estimator> methods, Settings settings) {
        SettingsRecord.requireDistinct(methods);
        return new Analysis(trial, methods, settings, true);
    }

    /** Returns the trial. */
    public Trial trial() {
        return trial;
    }

    /** Returns the methods, in the order given. */
    public List<Estimator> methods() {
        return methods;
    }

    /** Returns the settings. */
    public Settings settings() {
        return settings;
    }

    /** Returns each method's result by its name, in the order given. */
    public Map<String, Result> results() {
        return Collections.unmodifiableMap(results);
    }

    /** Returns whether every method gave an estimate. */
    public boolean isComplete() {
        return results.values().stream().allMatch(Result::isEstimable);
    }

    /** Returns the warnings that concern the analysis as a whole. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(SettingsRecord.unused(methods, settings));
        Stream<String> confounders = methods.stream()
                .filter(method -> method.settings().contains(Settings.SWITCH_COVARIATES))
                .flatMap(method ->
                        Interactions.columns(trial, method.applied(settings).get(Settings.SWITCH_COVARIATES)).stream());
        if (!trial.visits().covariates().isEmpty()
                && confounders.noneMatch(name -> trial.visits().covariate(name).isPresent())) {
            warnings.add(
                    "The columns that change over time, from `visits` or start/stop rows, have no effect, since no chosen method uses one through `switch-covariates`.");
        }
        return warnings;
    }
}
