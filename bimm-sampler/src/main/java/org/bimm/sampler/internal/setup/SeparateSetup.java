package org.bimm.sampler.internal.setup;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bimm.estimate.Result;
import org.bimm.hazard.Cuts;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.Confounders;
import org.bimm.sampler.internal.posterior.DefaultCuts;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.SeparateHazards;
import org.bimm.sampler.internal.summary.Extrapolation;
import org.bimm.stage.Assumption;
import org.bimm.stage.Model;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.internal.SwitchWarnings;

/**
 * An arm whose hazards with and without a switch are each learnt from their own patients.
 *
 * @param implied whether nothing shows the hazard without a switch, so that the common effect must give it
 */
record SeparateSetup(Trial trial, ArmModel model, Optional<CohortWeight> cohort, boolean implied, BimmOptions options)
        implements ArmSetup {
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;

    /**
     * A prior centred on a few stayers' own rate counts them twice, and many pieces leave some of theirs empty. So a model that is cut
     * by stayers avoids both, unless its pieces share information or are the user's own.
     */
    static SeparateSetup of(
            Trial trial, Arm arm, Model model, BimmOptions options, boolean supplied, Result.Builder result) {
        List<Patient> patients = ArmDefaults.patients(trial, arm);
        Optional<CohortWeight> cohort = CohortWeight.of(arm, patients, options, result);
        Optional<Cuts> given = ArmDefaults.givenCuts(patients, options);
        boolean everyoneSwitched = trial.summary(arm).everyoneSwitched();
        boolean byStayers = model.isCutByStayers()
                && given.isEmpty()
                && !everyoneSwitched
                && model.hazards().hasIndependentPieces();
        Cuts cuts = given.orElseGet(() -> byStayers
                ? stayersCuts(patients, cohort)
                : ArmDefaults.fineGrid(patients, model.hazards()).orElseGet(() -> DefaultCuts.of(patients)));
        ArmData data = ArmDefaults.data(ArmData.of(arm, patients, cuts), cohort);
        HazardPrior prior = ArmDefaults.givenPrior(data, options)
                .orElseGet(() -> byStayers ? ArmDefaults.nearlyJeffreys(data) : HazardPrior.unitFree(data, 1));
        return new SeparateSetup(
                trial,
                new SeparateHazards(
                        data,
                        ArmDefaults.withOwnPriors(prior, arm, options),
                        model.hazards(),
                        Confounders.of(trial, arm, options.confounders(), result::warn)),
                cohort,
                everyoneSwitched && !supplied && !ArmDefaults.hasEvidence(data, options),
                options);
    }

    @Override
    public boolean needsEffect() {
        return false;
    }

    @Override
    public ArmSetup centredAt(double logHazardRatio) {
        return this;
    }

    @Override
    public UnswitchedHazard unswitched(HazardDraws draws) {
        return implied
                ? UnswitchedHazard.byCommonEffect(draws, options.effectModifier())
                : UnswitchedHazard.likeStayers(draws, options.hiddenConfounding());
    }

    @Override
    public List<String> priorGaps() {
        return implied
                ? List.of(
                        "Everyone who progressed in the " + model.data().arm().label()
                                + " arm switched, so lambda2 is lambda2_star divided by the trial's hazard ratio. That ratio has no prior, so the prior of lambda2 is improper: neither it nor survival without a switch is drawn.")
                : List.of();
    }

    @Override
    public Set<Assumption> assumptions() {
        return model.data().switchers() == 0
                ? Set.of()
                : Set.of(implied ? Assumption.EFFECT_MODIFIER : Assumption.HIDDEN_CONFOUNDING);
    }

    @Override
    public void review(ImputedTime imputed, Result.Builder result) {
        ArmData data = model.data();
        SwitchWarnings.earlySwitches(trial, data.arm()).ifPresent(result::add);
        if (implied) {
            warnOfCommonEffect(result);
        } else if (data.everyoneSwitched()) {
            result.warn(
                    "Everyone who progressed switched, so the hazard without a switch rests wholly on the evidence given for it, which the trial cannot test.");
        } else if (data.switchers() > 0) {
            int borrowed = cohort.map(found -> (int) found.events()).orElse(0);
            SwitchWarnings.fewStayers(data.arm(), data.events(STAY) + borrowed).ifPresent(result::add);
        }
        double byCohort = cohort.filter(found -> found.weight() > 0)
                .map(found -> ImputedTime.supportOf(found.cohort().times(), found.weight()))
                .orElse(0.0);
        Extrapolation extrapolation = imputed.extrapolation(byCohort);
        result.report(extrapolation);
        if (!implied && (byCohort > 0 || !data.everyoneSwitched())) {
            imputed.warningOf(extrapolation).ifPresent(result::add);
        }
    }

    private void warnOfCommonEffect(Result.Builder result) {
        result.warn(
                "Everyone who progressed switched (pi2 = 1), so the estimate rests on an assumption that the data cannot test: that the effect after switching matches the overall one. A sensitivity analysis varies it.");
        HazardModel hazards = model.model();
        List<String> unidentified = hazards.parametersOf(STAY, model.data().pieces());
        if (hazards.hasSwitchEffect()) {
            result.warn(
                    Severity.NOTE,
                    "Without stayers the model's ratio theta is not identified: its draws reflect the prior, and the imputation uses the hazard ratio in its place.");
        } else if (!unidentified.isEmpty()) {
            result.warn(
                    Severity.NOTE,
                    "Without stayers the parameters of lambda2's prior, such as " + unidentified.get(0)
                            + ", are not identified, and are not used.");
        }
        if (model.risks().isPresent()) {
            result.warn(
                    "Without stayers, frailty and covariates cannot correct for who switches. The effect on a switcher's own hazard is taken to equal the hazard ratio of the whole trial, which is usually nearer 1.");
        }
    }

    private static Cuts stayersCuts(List<Patient> patients, Optional<CohortWeight> cohort) {
        List<Patient> stayers =
                patients.stream().filter(patient -> !patient.switched()).toList();
        return cohort.filter(found -> found.weight() > 0)
                .map(found -> DefaultCuts.of(stayers, found.cohort(), found.events()))
                .orElseGet(() -> DefaultCuts.of(stayers));
    }
}
