package org.bimm.estimate;

import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/**
 * Both arms' survival after a method's adjustment. It is attached to the {@link Result}.
 *
 * @param horizon the time up to which means are restricted
 * @param control the control arm's curve
 * @param experimental the experimental arm's curve
 */
public record AdjustedSurvival(double horizon, SurvivalCurve control, SurvivalCurve experimental) {
    /** Returns the horizon given, or else the shorter of the arms' longest follow-ups. */
    public static double horizon(Trial trial, Settings settings) {
        return settings.find(Settings.HORIZON)
                .orElseGet(() -> Math.min(
                        trial.summary(Arm.CONTROL).longestFollowUp(),
                        trial.summary(Arm.EXPERIMENTAL).longestFollowUp()));
    }

    /** Returns an arm's curve. */
    public SurvivalCurve curve(Arm arm) {
        return arm == Arm.CONTROL ? control : experimental;
    }

    /** Returns the experimental arm's restricted mean survival less the control arm's. */
    public double restrictedMeanDifference() {
        return experimental.restrictedMean() - control.restrictedMean();
    }

    /** Returns the difference's standard error; NaN where it would ignore the uncertainty of the adjustment. */
    public double restrictedMeanDifferenceError() {
        return Math.sqrt(control.restrictedMeanVariance() + experimental.restrictedMeanVariance());
    }
}
