package org.bimm.sampler.internal.setup;

import org.bimm.estimate.Result;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** Warns of settings that do not suit the trial, or that have no effect on it. */
public final class SettingWarnings {
    /** A prior mean this many times off the data's rate was probably meant for another unit of time. */
    private static final double FAR_OFF = 20;

    private SettingWarnings() {}

    /** Warns of settings that change an assumption which this fit does not have. */
    public static void ofUnused(Assumptions assumptions, BimmOptions options, Result.Builder result) {
        if (options.effectModifier() != 1 && !assumptions.has(Assumption.EFFECT_MODIFIER)) {
            result.warn(
                    Severity.NOTE,
                    "BIMM uses `effect-modifier` only through a bridge, or when everyone who progressed switched, so it has no effect here.");
        }
        if (options.hiddenConfounding() != 1 && !assumptions.has(Assumption.HIDDEN_CONFOUNDING)) {
            result.warn(Severity.NOTE, "Without both stayers and switchers, `hidden-confounding` has no effect.");
        }
        if (options.external().isPresent() && !assumptions.has(Assumption.COHORT_WEIGHT)) {
            result.warn("No control patient both switched and progressed, so `external` is not used.");
        }
    }

    /** Warns of cuts and priors that seem meant for another trial. */
    public static void ofArm(Trial trial, ArmData data, BimmOptions options, boolean supplied, Result.Builder result) {
        String arm = data.arm().label();
        Cuts cuts = data.cuts();
        double longest = trial.summary(data.arm()).longestFollowUp();
        if (cuts.pieceOf(longest) + 1 < cuts.pieces() && !supplied && !ArmDefaults.hasEvidence(data, options)) {
            result.warn("The cut at " + options.labels().length(Text.brief(cuts.end(cuts.pieceOf(longest))))
                    + " is beyond the " + arm
                    + " arm's longest follow-up (" + options.labels().length(Text.brief(longest))
                    + "), so later pieces have only the prior. Check that `cuts` is in the trial's unit of time.");
        }
        if (options.pieces().orElse(0) > cuts.pieces()) {
            result.add(new Warning(
                    Severity.NOTE,
                    "few pieces " + arm,
                    "The " + arm + " arm's deaths after progression allow only " + Text.count(cuts.pieces(), "piece")
                            + ", fewer than `pieces` asks for."));
        }
        options.prior().filter(prior -> data.switchers() > 0).ifPresent(prior -> ofUnit(data, prior, result));
    }

    private static void ofUnit(ArmData data, GammaPrior prior, Result.Builder result) {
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
}
