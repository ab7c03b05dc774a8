package org.bimm.baseline.internal.acceleration;

import org.bimm.estimate.AdjustedData;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/**
 * Each arm's survival had nobody been treated, at the estimate of ψ. The arms were randomised, so if the model holds the two overlap.
 *
 * @param control the control arm's
 * @param experimental the experimental arm's
 */
public record UntreatedCurves(KaplanMeier control, KaplanMeier experimental) {
    /** Returns the curves of times that {@link CounterfactualTimes#untreat} has set. */
    public static UntreatedCurves of(Trial trial, CounterfactualTimes untreated) {
        AdjustedData data = AdjustedData.counterfactual(trial, untreated.time, untreated.event);
        return new UntreatedCurves(
                KaplanMeier.of(data.survivalData(Arm.CONTROL)), KaplanMeier.of(data.survivalData(Arm.EXPERIMENTAL)));
    }
}
