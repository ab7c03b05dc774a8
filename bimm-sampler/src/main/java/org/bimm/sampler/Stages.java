package org.bimm.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.model.HazardModels;
import org.bimm.model.SufficientStatistics;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.inference.Pooled;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.summary.PoolingSummary;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Runs the stages of a {@link Pipeline} one at a time, in the control arm, for an {@link org.bimm.estimate.Estimator} that works on whole
 * imputed trials or on the draws. To replace one stage and keep the rest, change the pipeline instead.
 *
 * <pre>{@code
 * Stages stages = Stages.of(trial, settings, result);
 * Hazards hazards = stages.sample();
 * return stages.pool(stages.refit(hazards.draws().size(), stages.impute(hazards)));
 * }</pre>
 */
public final class Stages {
    /** What the stages of {@code bimm-calibrated} read, for {@link org.bimm.estimate.Estimator#settings}. */
    public static final Set<Setting<?>> SETTINGS = Set.of(
            BimmSettings.CUTS,
            BimmSettings.PIECES,
            BimmSettings.PRIOR,
            BimmSettings.PRIOR_SHAPE,
            BimmSettings.HAZARD_PRIORS,
            BimmSettings.EXTERNAL,
            BimmSettings.BORROW,
            BimmSettings.CHAINS,
            BimmSettings.DRAWS,
            BimmSettings.HIDDEN_CONFOUNDING);

    /** What only the first stage reads. Draws that are handed on already reflect these. */
    private static final List<Setting<?>> OF_SAMPLER = List.of(
            BimmSettings.CUTS,
            BimmSettings.PIECES,
            BimmSettings.PRIOR,
            BimmSettings.PRIOR_SHAPE,
            BimmSettings.HAZARD_PRIORS,
            BimmSettings.EXTERNAL,
            BimmSettings.BORROW,
            BimmSettings.MODEL,
            BimmSettings.CHAINS,
            BimmSettings.DRAWS,
            Settings.BOOTSTRAP);

    private final Pipeline pipeline;
    private final Trial trial;
    private final Settings settings;
    private final Result.Builder result;

    /** Whether the draws last sampled or imputed depend on the hazard ratio. */
    private boolean feedsBack;

    private @Nullable Run own;

    /** Draws, with the fitting that the later stages go on from. */
    private record Run(Hazards hazards, Fitting fitting, Fitting.Sampled sampled) {}

    private Stages(Pipeline pipeline, Trial trial, Settings given, Predicate<Setting<?>> reads, Result.Builder result) {
        this.pipeline = pipeline;
        this.trial = trial.sorted();
        this.result = result;
        Settings kept = given;
        for (Setting<?> key : given.given()) {
            if (pipeline.settings().contains(key) && !reads.test(key)) {
                result.warn(key + " has no effect on a method that is built with these Stages.");
                kept = kept.without(key);
            }
        }
        settings = kept;
    }

    /**
     * Returns the stages of {@code bimm-calibrated}, which read {@link #SETTINGS}. It takes the arguments of {@link
     * org.bimm.estimate.Estimator#compute}. Warnings and details go into the result.
     */
    public static Stages of(Trial trial, Settings settings, Result.Builder result) {
        List<Setting<?>> ofOutputs =
                List.of(BimmSettings.THRESHOLD, BimmSettings.IMPUTATIONS, BimmSettings.LOO, BimmSettings.POWER_SCALE);
        return new Stages(
                Pipeline.calibrated(),
                trial,
                settings,
                key -> SETTINGS.contains(key) || ofOutputs.contains(key),
                result);
    }

    /** Returns the stages of any pipeline. They read its {@link Pipeline#settings}, other than {@code adjust} and {@code hazard-draws}. */
    public static Stages of(Pipeline pipeline, Trial trial, Settings settings, Result.Builder result) {
        return new Stages(
                pipeline,
                trial,
                settings,
                key -> !key.equals(Settings.ADJUST) && !key.equals(BimmSettings.HAZARD_DRAWS),
                result);
    }

    /** Returns the control arm's events and exposure in these pieces, for a sampler of your own. */
    public SufficientStatistics statistics(Cuts cuts) {
        return ArmData.of(
                Arm.CONTROL,
                trial.patients().stream()
                        .filter(patient -> patient.arm() == Arm.CONTROL)
                        .toList(),
                cuts);
    }

    /**
     * Samples the pipeline's model.
     *
     * @throws NotEstimableException if nothing shows the hazard without a switch
     */
    public Hazards sample() {
        Fitting fitting = new Fitting(pipeline, trial, settings, Optional.empty(), result);
        Fitting.Sampled sampled = fitting.sample();
        UnswitchedHazard arm = sampled.hazards().get(0);
        if (arm.isImplied()) {
            throw new NotEstimableException(
                    "everyone who progressed switched, and there is no `external` cohort or prior of lambda2");
        }
        Draws draws = Draws.of(settings.get(BimmSettings.CHAINS), arm.draws().byName());
        double[] risk = new double[draws.size()];
        Arrays.fill(risk, arm.stayersRisk());
        feedsBack = arm.usesEffect();
        Hazards hazards = new Hazards(
                arm.data().cuts(), arm.stayersRisk() == 1 ? draws : draws.with(Hazards.HIDDEN_CONFOUNDING, risk));
        own = new Run(hazards, fitting, sampled);
        return hazards;
    }

    /** Returns a function from a draw's number to the trial as the pipeline imputes it. */
    public IntFunction<AdjustedData> impute(Hazards hazards) {
        Run run = runOf(hazards);
        ImputationPlan plan = run.fitting().plan(run.sampled().hazards());
        feedsBack = plan.usesEffect();
        return draw -> {
            Imputer imputer = plan.imputer();
            imputer.useStream("stage", draw);
            imputer.load(draw);
            imputer.impute(run.sampled().centre());
            return plan.data(imputer);
        };
    }

    /** Refits each of so many trials, in parallel. The first gives the outcome model's warnings. */
    public List<Estimate> refit(int count, IntFunction<AdjustedData> trials) {
        Result.Builder first = Result.builder();
        first.estimated(OutcomeModel.fit(trials.apply(0), settings, first))
                .gradedWarnings()
                .forEach(result::add);
        Estimate[] fits = new Estimate[count];
        settings.execution()
                .run("Refitting", count, () -> k -> fits[k] = pipeline.refit().fit(trials.apply(k), settings));
        return List.of(fits);
    }

    /** Pools fits as the pipeline does. This cannot allow for the feedback of a bridge, as {@link #finish} does, and warns if there is one. */
    public Estimate pool(List<Estimate> fits) {
        if (feedsBack) {
            result.warn("These fits were pooled without the feedback of the bridge, so the interval is too short.");
        }
        double[] estimates = fits.stream().mapToDouble(Estimate::logHazardRatio).toArray();
        double[] variances = fits.stream()
                .mapToDouble(fit -> fit.standardError() * fit.standardError())
                .toArray();
        result.report(new PoolingSummary(Pooled.of(estimates, variances), 0, 1, false));
        return pipeline.pooling().pool(estimates, variances, settings.get(Settings.LEVEL));
    }

    /** Imputes, refits and pools on the tuned path, which is far quicker, and gives the result its draws, curves and checks. */
    public Estimate finish(Hazards hazards) {
        Run run = runOf(hazards);
        return run.fitting().estimate(run.sampled());
    }

    /** Goes on from {@link #sample} if these are its draws, and otherwise takes them as supplied. */
    private Run runOf(Hazards hazards) {
        if (own != null && own.hazards().equals(hazards)) {
            return own;
        }
        if (pipeline.model(settings).hazards().hasFrailty()) {
            throw new InvalidInputException(
                    "Draws of a frailty model cannot be changed or supplied: pass them on as they were sampled, or choose another `model`.");
        }
        Settings later = settings;
        for (Setting<?> key : OF_SAMPLER) {
            later = later.without(key);
        }
        Fitting fitting = new Fitting(
                pipeline.withHazards(HazardModels.independent()), trial, later, Optional.of(hazards), result);
        return new Run(hazards, fitting, fitting.sample());
    }
}
