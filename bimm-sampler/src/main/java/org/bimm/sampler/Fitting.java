package org.bimm.sampler;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.estimate.internal.Regressors;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.inference.Inference;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.inference.Refitter;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.LogDensities;
import org.bimm.sampler.internal.refit.Refits;
import org.bimm.sampler.internal.setup.ArmSetup;
import org.bimm.sampler.internal.setup.BimmOptions;
import org.bimm.sampler.internal.setup.ImputedTime;
import org.bimm.sampler.internal.setup.SettingWarnings;
import org.bimm.sampler.internal.setup.SuppliedDraws;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;
import org.bimm.stage.Imputation;
import org.bimm.stage.Model;
import org.bimm.stage.Refit;
import org.bimm.survival.Design;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** One run of a {@link Pipeline} on one sorted trial. It reads the settings, and passes each stage's output to the next. */
final class Fitting {
    /** A rough first run of this many draws says where to centre a bridge for the real one. */
    private static final int PILOT_DRAWS = 50;

    private final Pipeline pipeline;
    private final Trial trial;
    private final Settings settings;
    private final Optional<Draws> supplied;
    private final Result.Builder result;
    private final BimmOptions options;
    private final Inference inference;
    private final Model model;

    /**
     * The draws of each adjusted arm.
     *
     * @param arms the set-ups that they belong to
     * @param hazards what they say of the hazard without a switch
     * @param centre the log hazard ratio at which they stand as they were drawn
     */
    record Sampled(List<ArmSetup> arms, List<UnswitchedHazard> hazards, double centre) {}

    Fitting(Pipeline pipeline, Trial trial, Settings settings, Optional<Hazards> draws, Result.Builder result) {
        SettingsRecord.requireAccepted(pipeline, settings);
        this.pipeline = pipeline;
        this.trial = trial;
        this.settings = settings;
        this.result = result;
        model = pipeline.model(settings);
        draws.ifPresent(own -> BimmSettings.checkForSuppliedDraws(own, settings, model, result));
        supplied = draws.map(Hazards::draws);
        options = BimmSettings.read(settings, model, draws);
        inference = new Inference(pipeline.intervalRule(), pipeline.pooling(), settings.get(Settings.LEVEL));
    }

    /** Runs every stage, and reports what they found. */
    Estimate estimate() {
        return estimate(sample());
    }

    /** Runs the stages after the first. */
    Estimate estimate(Sampled sampled) {
        Refitter refitter = refitter(sampled.hazards());
        review(sampled.arms(), refitter.typical());
        Inferred inferred = inference.infer(refitter);
        FitReport.write(refitter.imputation(), inferred, options.chains(), settings, result);
        for (int a = 0; a < sampled.arms().size(); a++) {
            sampled.arms()
                    .get(a)
                    .conclude(
                            sampled.hazards().get(a).draws(),
                            inferred.estimate().logHazardRatio(),
                            result);
        }
        return inferred.estimate();
    }

    /** Runs the first stage. */
    Sampled sample() {
        List<ArmSetup> arms = options.arms().stream()
                .map(arm -> ArmSetup.of(model, trial, arm, options, supplied.isPresent(), result))
                .toList();
        declareAssumptions(arms);
        if (settings.get(BimmSettings.POWER_SCALE)) {
            // A kernel that states no density is refused before the long work.
            LogDensities.priorOf(arms.get(0).model(), Transition.DEATH_WITHOUT_SWITCH);
        }
        if (supplied.isPresent()) {
            return adopt(arms, supplied.get());
        }
        double centre = arms.stream().anyMatch(ArmSetup::needsEffect) ? roughEffect(arms) : 0;
        return sample(arms, centre, options.chains());
    }

    ImputationPlan plan(List<UnswitchedHazard> hazards) {
        return ImputationPlan.of(
                trial, hazards, pipeline.imputation(), options.chains().seed());
    }

    private double roughEffect(List<ArmSetup> arms) {
        double unadjusted = OutcomeModel.logHazardRatio(AdjustedData.observed(trial), settings);
        Chains pilot = new Chains(1, PILOT_DRAWS, PILOT_DRAWS, options.chains().seed());
        return inference.roughRoot(refitter(sample(arms, unadjusted, pilot).hazards()));
    }

    private Sampled sample(List<ArmSetup> arms, double centre, Chains chains) {
        List<ArmSetup> centred = arms.stream().map(arm -> arm.centredAt(centre)).toList();
        return new Sampled(
                centred,
                centred.stream()
                        .map(arm -> arm.unswitched(chains.run(arm.model(), settings.execution())))
                        .toList(),
                centre);
    }

    /** Takes the user's draws as they are. Under a bridge they are taken to have been made with it centred at their own estimate. */
    private Sampled adopt(List<ArmSetup> arms, Draws theirs) {
        List<HazardDraws> draws = arms.stream()
                .map(arm -> SuppliedDraws.over(options.chains().run(arm.model(), settings.execution()), theirs, result))
                .toList();
        if (arms.stream().anyMatch(arm -> arm.assumptions().contains(Assumption.EFFECT_MODIFIER))) {
            result.warn(
                    Severity.NOTE,
                    "The supplied draws are used as they are, so their prior must have been this method's bridge, with this `effect-modifier`."
                            + (pipeline.settings().contains(BimmSettings.BRIDGE_SD)
                                    ? " If it had no bridge, give `bridge-sd none`."
                                    : ""));
        }
        if (arms.stream().noneMatch(ArmSetup::needsEffect)) {
            return adopt(arms, draws, 0);
        }
        return adopt(
                arms, draws, inference.pooledAt(refitter(adopt(arms, draws, 0).hazards()), 0));
    }

    private static Sampled adopt(List<ArmSetup> arms, List<HazardDraws> draws, double centre) {
        List<ArmSetup> centred = arms.stream().map(arm -> arm.centredAt(centre)).toList();
        return new Sampled(
                centred,
                IntStream.range(0, arms.size())
                        .mapToObj(a -> centred.get(a).unswitched(draws.get(a)))
                        .toList(),
                centre);
    }

    private void declareAssumptions(List<ArmSetup> arms) {
        Set<Assumption> all = supplied.isPresent()
                ? EnumSet.noneOf(Assumption.class)
                : EnumSet.of(Assumption.PIECES, Assumption.PRIOR_SHAPE, Assumption.HAZARD_MODEL);
        for (ArmSetup arm : arms) {
            all.addAll(arm.assumptions());
            arm.cohort().ifPresent(cohort -> {
                all.add(Assumption.COHORT_WEIGHT);
                result.attach(Borrowing.class, () -> new Borrowing(cohort));
            });
        }
        Assumptions assumptions = new Assumptions(all);
        result.attach(Assumptions.class, () -> assumptions);
        SettingWarnings.ofUnused(assumptions, options, result);
    }

    /** Warns where the data cannot support the method. It judges by the trial as imputed at the posterior mean. */
    private void review(List<ArmSetup> arms, AdjustedData typical) {
        // This one general fit explains collinearity and monotone likelihoods, which the tuned refits only detect.
        OutcomeModel.fit(typical, settings, result);
        for (ArmSetup arm : arms) {
            ArmData data = arm.model().data();
            ImputedTime imputed =
                    new ImputedTime(data.arm(), typical, pipeline.imputation().equals(Imputation.mapCensoredTimes()));
            SettingWarnings.ofArm(trial, data, options, supplied.isPresent(), result);
            arm.review(imputed, result);
            imputed.censoringWarning().ifPresent(result::add);
        }
    }

    private Refitter refitter(List<UnswitchedHazard> hazards) {
        ImputationPlan plan = plan(hazards);
        return new Refitter(plan, refits(plan), settings.execution());
    }

    private Refits refits(ImputationPlan plan) {
        if (!pipeline.refit().equals(Refit.cox())) {
            return new Refits((time, event) -> pipeline.refit().fit(plan.data(time, event), settings));
        }
        int[] everyone = trial.rows(patient -> true);
        int[] strata = Regressors.strata(trial, settings.get(Settings.STRATA), everyone);
        // The fit of the typical trial gives the warnings about these covariates.
        Design covariates = Regressors.design(
                trial, settings.get(Settings.COVARIATES), everyone, strata, "the outcome model", warning -> {});
        return new Refits(trial, plan.moving(), plan.limits(), strata, covariates, settings.get(Settings.TIES));
    }
}
