package org.bimm.sampler;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.trial.ArmSummary;

/** Describes an arm's model, and warns where the data are too thin for it. */
final class ArmReport {
    private static final int FEW_STAYER_DEATHS = 10;
    /** A prior mean this many times off the data's rate was probably meant for another unit of time. */
    private static final double FAR_OFF = 20;

    private ArmReport() {}

    /** Returns the arm's entries of the result's details. */
    static Map<String, Object> describe(ArmModel model, ArmSummary summary) {
        Map<String, Object> priors = new LinkedHashMap<>();
        Map<String, Object> statistics = new LinkedHashMap<>();
        int pieces = model.cuts().pieces();
        for (Transition transition : Transition.values()) {
            GammaPrior prior = model.prior().get(transition);
            priors.put(transition.symbol(), Maps.ordered("shape", prior.shape(), "rate", prior.rate()));
            List<Integer> events = new ArrayList<>();
            double[] exposure = new double[pieces];
            for (int j = 0; j < pieces; j++) {
                events.add(model.data().events(transition, j));
                exposure[j] = model.data().exposure(transition, j);
            }
            statistics.put(transition.symbol(), Maps.ordered("events", events, "exposure", exposure));
        }
        return Maps.ordered(
                "pi2",
                summary.pi2(),
                "cuts",
                model.cuts().inner(),
                "prior",
                priors,
                "sufficient_statistics",
                statistics);
    }

    /** Warns of what the data cannot support. {@code imputed} is the trial as imputed at the posterior mean. */
    static void warn(
            ArmModel model, ArmSummary summary, Settings settings, AdjustedData imputed, Result.Builder result) {
        String arm = model.arm().label();
        Cuts cuts = model.cuts();
        int beyond = cuts.pieceOf(summary.longestFollowUp());
        if (beyond + 1 < cuts.pieces()) {
            result.warn("The cut at " + Text.brief(cuts.end(beyond)) + " is beyond the " + arm
                    + " arm's longest follow-up (" + Text.brief(summary.longestFollowUp())
                    + "), so later pieces have only the prior. Check that --cuts is in the trial's unit of time.");
        }
        if (settings.find(BimmSettings.PIECES).orElse(0) > cuts.pieces()) {
            result.warn("The " + arm + " arm's deaths after progression allow only "
                    + Text.count(cuts.pieces(), "piece") + ", fewer than --pieces asks for.");
        }
        if (summary.switches() == 0) {
            return;
        }
        settings.find(BimmSettings.PRIOR).ifPresent(prior -> warnOfUnit(model, prior, result));
        if (summary.everyoneSwitched()) {
            warnOfUnidentified(model, result);
        } else {
            int deaths = model.data().events(Transition.DEATH_WITHOUT_SWITCH);
            if (deaths < FEW_STAYER_DEATHS) {
                result.warn(
                        "The " + arm + " arm has only " + Text.count(deaths, "death")
                                + " among patients who progressed and did not switch. Survival without a switch rests on these and the prior, so the interval may be too short.");
            }
            warnOfEmptyPiece(model, imputed, result);
        }
    }

    private static void warnOfUnit(ArmModel model, GammaPrior prior, Result.Builder result) {
        double crude = HazardPrior.unitFree(model.data(), 1)
                .get(Transition.DEATH_AFTER_SWITCH)
                .mean();
        if (Math.max(crude / prior.mean(), prior.mean() / crude) > FAR_OFF) {
            result.warn("The prior's mean hazard (" + Text.brief(prior.mean())
                    + ") is far from the rate of death after a switch (" + Text.brief(crude)
                    + "). Check that the rate in --prior is in the trial's unit of time.");
        }
    }

    private static void warnOfEmptyPiece(ArmModel model, AdjustedData imputed, Result.Builder result) {
        double reach = 0;
        for (int i = 0; i < imputed.size(); i++) {
            AdjustedData.Row row = imputed.row(i);
            if (row.patient().arm() == model.arm() && row.patient().switched()) {
                reach = Math.max(reach, row.stop() - row.patient().crossoverTime());
            }
        }
        for (int j = 0; j <= model.cuts().pieceOf(reach); j++) {
            if (model.data().exposure(Transition.DEATH_WITHOUT_SWITCH, j) == 0) {
                result.warn(
                        "No " + model.arm().label() + " patient was followed without a switch for longer than "
                                + Text.brief(model.cuts().start(j))
                                + " after progression, yet imputed times reach past that, where only the prior speaks. Try fewer --pieces.");
                return;
            }
        }
    }

    private static void warnOfUnidentified(ArmModel model, Result.Builder result) {
        if (model.model().equals(HazardModels.proportional())) {
            result.warn(
                    "Without stayers theta is not identified: its draws reflect the prior, and the imputation uses the hazard ratio in its place.");
        } else if (model.model().equals(HazardModels.smooth())) {
            result.warn(
                    "Without stayers the links of lambda2 are not identified, and are not used. Only the other hazards are smoothed.");
        }
        if (model.hasMultipliers()) {
            result.warn(
                    "Without stayers, frailty and covariates cannot correct for who switches. The effect on a switcher's own hazard is taken to equal the hazard ratio of the whole trial, which is usually nearer 1.");
        }
    }
}
