package org.bimm.sampler;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.Imputation;
import org.bimm.sampler.internal.imputation.Unswitched;
import org.bimm.sampler.internal.inference.Refitter;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.refit.Refits;
import org.bimm.survival.Design;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Trial;

/**
 * The settings of one BIMM analysis, read and checked once.
 *
 * @param outcome the settings as given, for the outcome model that all methods share
 */
record BimmOptions(
        List<Arm> arms,
        Optional<Cuts> cuts,
        Optional<Integer> pieces,
        Optional<GammaPrior> prior,
        Optional<Double> priorShape,
        Map<Transition, GammaPrior> hazardPriors,
        Optional<Cohort> external,
        Optional<Double> borrow,
        Optional<Draws> supplied,
        HazardModel model,
        List<String> confounders,
        double effectModifier,
        double bridgeSd,
        double hiddenConfounding,
        int imputations,
        Chains chains,
        long seed,
        double level,
        boolean bootstraps,
        Execution execution,
        Settings outcome) {
    /** What every BIMM method reads. */
    private static final Set<Setting<?>> COMMON = Set.of(
            Settings.ADJUST,
            Settings.EFFECT_MODIFIER,
            Settings.SWITCH_COVARIATES,
            BimmSettings.CUTS,
            BimmSettings.PIECES,
            BimmSettings.PRIOR,
            BimmSettings.PRIOR_SHAPE,
            BimmSettings.HIDDEN_CONFOUNDING,
            BimmSettings.THRESHOLD,
            BimmSettings.IMPUTATIONS,
            BimmSettings.HAZARD_PRIORS,
            BimmSettings.EXTERNAL,
            BimmSettings.BORROW,
            BimmSettings.LOO,
            BimmSettings.CHAINS,
            BimmSettings.DRAWS,
            BimmSettings.WARMUP);

    BimmOptions {
        if (cuts.isPresent() && pieces.isPresent()) {
            throw new InvalidInputException("`cuts` and `pieces` both choose the pieces: give one of them.");
        }
        if (prior.isPresent() && priorShape.isPresent()) {
            throw new InvalidInputException("`prior` and `prior-shape` both choose the prior: give one of them.");
        }
        if (borrow.isPresent() && external.isEmpty()) {
            throw new InvalidInputException("`borrow` needs `external`: the cohort to borrow from.");
        }
        if (supplied.isPresent() && cuts.isEmpty()) {
            throw new InvalidInputException("`hazard-draws` needs `cuts`: the inner cuts that they were sampled on.");
        }
        if (supplied.isPresent()
                && (bootstraps
                        || external.isPresent()
                        || !hazardPriors.isEmpty()
                        || !confounders.isEmpty()
                        || !model.equals(HazardModels.independent()))) {
            throw new InvalidInputException(
                    "`hazard-draws` takes the place of our sampler: leave out `model`, `external`, `hazard-prior`, `switch-covariates` and `bootstrap`.");
        }
    }

    /** Returns what every BIMM method reads, and these. */
    static Set<Setting<?>> keysWith(Setting<?>... own) {
        return Stream.concat(COMMON.stream(), Stream.of(own)).collect(Collectors.toUnmodifiableSet());
    }

    static BimmOptions read(Settings settings) {
        Optional<Draws> supplied = settings.find(BimmSettings.HAZARD_DRAWS);
        return new BimmOptions(
                settings.get(Settings.ADJUST).arms(),
                settings.find(BimmSettings.CUTS),
                settings.find(BimmSettings.PIECES),
                settings.find(BimmSettings.PRIOR),
                settings.find(BimmSettings.PRIOR_SHAPE),
                settings.get(BimmSettings.HAZARD_PRIORS),
                settings.find(BimmSettings.EXTERNAL),
                settings.find(BimmSettings.BORROW),
                supplied,
                settings.get(BimmSettings.MODEL),
                settings.get(Settings.SWITCH_COVARIATES),
                settings.get(Settings.EFFECT_MODIFIER),
                settings.get(BimmSettings.BRIDGE_SD),
                settings.get(BimmSettings.HIDDEN_CONFOUNDING),
                settings.get(BimmSettings.IMPUTATIONS),
                new Chains(
                        supplied.map(Draws::chains).orElse(settings.get(BimmSettings.CHAINS)),
                        supplied.map(Draws::iterations).orElse(settings.get(BimmSettings.DRAWS)),
                        supplied.isPresent() ? 0 : settings.get(BimmSettings.WARMUP),
                        settings.get(Settings.SEED)),
                settings.get(Settings.SEED),
                settings.get(Settings.LEVEL),
                settings.find(Settings.BOOTSTRAP).orElse(0) > 0,
                settings.execution(),
                settings);
    }

    /** Samples a model of each arm, and takes the hazard without a switch from the stayers or other evidence, or else from the common effect. */
    List<Unswitched> sample(Function<Arm, ArmModel> models, Result.Builder result) {
        return arms.stream()
                .map(arm -> chains.run(models.apply(arm), execution))
                .map(draws -> supplied.map(theirs -> SuppliedDraws.over(draws, theirs, result))
                        .orElse(draws))
                .map(draws -> draws.model().data().everyoneSwitched()
                                && !hasEvidence(draws.model().data())
                        ? Unswitched.byCommonEffect(draws, effectModifier)
                        : Unswitched.likeStayers(draws, hiddenConfounding))
                .toList();
    }

    /** Returns whether anything but its own stayers shows an arm's hazard without a switch. */
    boolean hasEvidence(ArmData data) {
        return supplied.isPresent()
                || !data.borrowed().isEmpty()
                || priorsOf(data.arm()).containsKey(Transition.DEATH_WITHOUT_SWITCH);
    }

    /** Returns the priors of single hazards, which are the control arm's. */
    Map<Transition, GammaPrior> priorsOf(Arm arm) {
        return arm == Arm.CONTROL ? hazardPriors : Map.of();
    }

    /** Joins an imputation to the outcome model. */
    Refitter refitter(Imputation imputation) {
        Trial trial = imputation.trial();
        int[] everyone = trial.rows(patient -> true);
        int[] strata = Regressors.strata(trial, outcome.get(Settings.STRATA), everyone);
        // The fit of the typical trial gives the warnings about these covariates.
        Design covariates = Regressors.design(
                trial, outcome.get(Settings.COVARIATES), everyone, strata, "the outcome model", warning -> {});
        return new Refitter(
                imputation,
                new Refits(
                        trial,
                        imputation.moving(),
                        imputation.limits(),
                        strata,
                        covariates,
                        outcome.get(Settings.TIES)),
                execution);
    }
}
