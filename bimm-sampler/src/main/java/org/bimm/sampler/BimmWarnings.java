package org.bimm.sampler;

import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.Imputation;
import org.bimm.sampler.internal.imputation.Unswitched;
import org.bimm.sampler.internal.inference.DrawFits;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.inference.Pooled;
import org.bimm.sampler.internal.inference.Refitter;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Arm;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;
import org.bimm.warning.internal.SwitchWarnings;

/** Warns where the data cannot support a BIMM method's model. It judges by the trial as imputed at the posterior mean. */
final class BimmWarnings {
    /** A prior mean this many times off the data's rate was probably meant for another unit of time. */
    private static final double FAR_OFF = 20;

    // These thresholds come from the simulations on the results page of the manual.
    private static final double MOST_BEYOND_MAPPED = 0.12;
    private static final double MOST_BEYOND_COMPLETED = 0.25;

    /** The share of an arm that may be imputed from before progression with nobody left to compare them with. */
    private static final double MOST_UNMATCHED = 0.1;

    private final Imputation imputation;
    private final BimmOptions options;
    private final Result.Builder result;
    private final AdjustedData typical;

    BimmWarnings(Refitter refitter, BimmOptions options, Result.Builder result) {
        this.options = options;
        this.result = result;
        imputation = refitter.imputation();
        typical = refitter.typical();
    }

    /** For a model in which the hazards with and without a switch are each learnt from their own patients. */
    BimmWarnings ofSeparateHazards() {
        ofSettings();
        for (Unswitched arm : imputation.arms()) {
            ArmData data = arm.data();
            SwitchWarnings.earlySwitches(imputation.trial(), data.arm()).ifPresent(result::add);
            if (arm.usesEffect()) {
                ofUnidentified(arm.draws().model());
            } else if (data.everyoneSwitched()) {
                result.warn(
                        "Everyone who progressed switched, so the hazard without a switch rests wholly on the evidence given for it, which the trial cannot test.");
            } else if (data.switchers() > 0) {
                double borrowed = IntStream.range(0, data.pieces())
                        .mapToDouble(j -> data.borrowed().events(Transition.DEATH_WITHOUT_SWITCH, j))
                        .sum();
                SwitchWarnings.fewStayers(data.arm(), data.events(Transition.DEATH_WITHOUT_SWITCH) + (int) borrowed)
                        .ifPresent(result::add);
            }
        }
        if (!imputation.usesEffect() && options.effectModifier() != 1) {
            result.warn(
                    Severity.NOTE,
                    "BIMM uses `effect-modifier` only when everyone who progressed switched, so it has no effect here.");
        }
        return this;
    }

    /** For a model with one shape after progression, which draws the paths of those who switched before it. */
    void ofSharedShape() {
        ofSettings();
        for (Unswitched hazard : imputation.arms()) {
            Arm arm = hazard.data().arm();
            new ImputedTime(arm, typical, 0).missingCutoffs().ifPresent(result::add);
            if (SwitchTiming.of(imputation.trial(), arm).progressions() > 0) {
                ofEarlyPaths(hazard.data());
            } else if (hazard.data().switchers() > 0) {
                result.warn(
                        options.confounders().isEmpty() ? Severity.GRAVE : Severity.NOTE,
                        "No " + arm.label()
                                + " patient has a progression time, so switchers are compared with all who were unswitched at the same time since entry. If it was the sicker who switched, that hides the effect unless `switch-covariates` say so.");
            }
        }
    }

    private void ofEarlyPaths(ArmData data) {
        double[] exits = data.patients().stream()
                .mapToDouble(Transition.PROGRESSION::exit)
                .sorted()
                .toArray();
        double supported = ImputedTime.supportOf(exits, 1);
        Trial trial = imputation.trial();
        int beyond = trial.rows(patient -> patient.arm() == data.arm()
                        && patient.switchedEarly()
                        && Math.min(patient.progressionTime(), patient.time()) > supported)
                .length;
        if (beyond > MOST_UNMATCHED * data.patients().size()) {
            result.warn(
                    Severity.GRAVE,
                    beyond + " " + data.arm().label()
                            + " patients who switched before progression were still free of it after "
                            + Text.brief(supported)
                            + ", by when almost nobody was followed without a switch. Their paths are drawn from hazards carried over from earlier. rpsft needs no stayers.");
        }
    }

    /** For the paper's mapping of censored times, and its fixed points. */
    void ofMapping() {
        for (Unswitched arm : imputation.arms()) {
            ofExtrapolation(arm, MOST_BEYOND_MAPPED).movedCensoring().ifPresent(result::add);
        }
        if (imputation.usesEffect() && !options.bootstraps()) {
            result.warn(
                    "At pi2 = 1 the published intervals are too short and the p-value too small. Use those of bimm-robust.");
        }
    }

    /** For completed censored times. */
    void ofCompletion() {
        for (Unswitched arm : imputation.arms()) {
            ofExtrapolation(arm, MOST_BEYOND_COMPLETED).missingCutoffs().ifPresent(result::add);
        }
    }

    static void ofInference(Inferred inferred, Pooled pooled, Result.Builder result) {
        DrawFits fits = inferred.fits();
        if (pooled.used() < fits.size()) {
            result.add(new Warning(
                    Severity.CAUTION,
                    fits.fault(),
                    "In " + (fits.size() - pooled.used()) + " of " + fits.size() + " draws " + fits.fault()
                            + ". They are left out, which makes the interval a little too short."));
        }
        if (Double.isNaN(inferred.estimate().standardError())) {
            result.warn("The interval is unbounded: no hazard ratio "
                    + (Double.isInfinite(inferred.estimate().logLower()) ? "below" : "above")
                    + " the estimate can be ruled out, because the arms' treatment differs too little.");
        }
        if (!inferred.firmLimits()) {
            result.warn(
                    "A limit of the interval is ill determined: the test that it inverts changes little near it, or turns back. Hazard ratios well beyond it may fit the data too.");
        }
    }

    private ImputedTime ofExtrapolation(Unswitched arm, double most) {
        double byCohort = options.external()
                .filter(cohort -> !arm.data().borrowed().isEmpty())
                .map(cohort -> ImputedTime.supportOf(
                        cohort.times(), arm.data().borrowed().weight()))
                .orElse(0.0);
        ImputedTime imputed = new ImputedTime(arm.data().arm(), typical, byCohort);
        result.detail(
                arm.data().arm() == Arm.CONTROL ? "extrapolation" : "extrapolation_experimental", imputed.describe());
        if (!arm.usesEffect() && (byCohort > 0 || !arm.data().everyoneSwitched())) {
            imputed.extrapolation(most).ifPresent(result::add);
        }
        return imputed;
    }

    private void ofSettings() {
        // This one general fit explains collinearity and monotone likelihoods, which the hot loop only detects.
        OutcomeModel.fit(typical, options.outcome(), result);
        for (Unswitched hazard : imputation.arms()) {
            ArmData data = hazard.data();
            String arm = data.arm().label();
            Cuts cuts = data.cuts();
            double longest = imputation.trial().summary(data.arm()).longestFollowUp();
            if (cuts.pieceOf(longest) + 1 < cuts.pieces() && !options.hasEvidence(data)) {
                result.warn("The cut at " + Text.brief(cuts.end(cuts.pieceOf(longest))) + " is beyond the " + arm
                        + " arm's longest follow-up (" + Text.brief(longest)
                        + "), so later pieces have only the prior. Check that `cuts` is in the trial's unit of time.");
            }
            if (options.pieces().orElse(0) > cuts.pieces()) {
                result.add(new Warning(
                        Severity.NOTE,
                        "few pieces " + arm,
                        "The " + arm + " arm's deaths after progression allow only "
                                + Text.count(cuts.pieces(), "piece") + ", fewer than `pieces` asks for."));
            }
            options.prior().filter(prior -> data.switchers() > 0).ifPresent(prior -> ofUnit(data, prior));
        }
    }

    private void ofUnit(ArmData data, GammaPrior prior) {
        double crude =
                HazardPrior.unitFree(data, 1).get(Transition.DEATH_AFTER_SWITCH).mean();
        if (Math.max(crude / prior.mean(), prior.mean() / crude) > FAR_OFF) {
            result.warn(
                    Severity.GRAVE,
                    "The prior's mean hazard (" + Text.brief(prior.mean())
                            + ") is far from the rate of death after a switch (" + Text.brief(crude)
                            + "). Check that the rate in `prior` is in the trial's unit of time.");
        }
    }

    private void ofUnidentified(ArmModel model) {
        result.warn(
                "Everyone who progressed switched (pi2 = 1), so the estimate rests on an assumption that the data cannot test: that the effect after switching matches the overall one. A sensitivity analysis varies it.");
        if (options.hiddenConfounding() != 1) {
            result.warn(Severity.NOTE, "Without stayers, `hidden-confounding` has no effect.");
        }
        if (model.model().equals(HazardModels.proportional())) {
            result.warn(
                    Severity.NOTE,
                    "Without stayers theta is not identified: its draws reflect the prior, and the imputation uses the hazard ratio in its place.");
        } else if (model.model().equals(HazardModels.smooth())) {
            result.warn(
                    Severity.NOTE,
                    "Without stayers the links of lambda2 are not identified, and are not used. Only the other hazards are smoothed.");
        }
        if (model.risks().isPresent()) {
            result.warn(
                    "Without stayers, frailty and covariates cannot correct for who switches. The effect on a switcher's own hazard is taken to equal the hazard ratio of the whole trial, which is usually nearer 1.");
        }
    }
}
