package org.bimm.simulate;

import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * What a scenario's survival curves show without switching or censoring. A value that is not known is NaN. Differences are
 * experimental less control.
 *
 * @param controlMean the control arm's mean survival up to the horizon
 * @param meanDifference the difference in mean survival up to the horizon
 * @param controlSurvival the control arm's survival at the horizon
 * @param medianDifference the difference in median survival; NaN if a median is beyond the trial's duration
 */
public record TrueCurves(double controlMean, double meanDifference, double controlSurvival, double medianDifference) {
    /** Nothing is known. */
    public static final TrueCurves UNKNOWN = new TrueCurves(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /**
     * Works them out, by quadrature or from a million simulated patients in each arm. For trials from a file they are as given.
     *
     * @throws InvalidInputException if the horizon is after the trial's end, or the values given cannot be true at it
     */
    public static TrueCurves of(Scenario scenario, double horizon) {
        return scenario.source().curves(horizon);
    }

    /** Returns these values, which a user gave, if there are any and they are possible at this horizon. */
    TrueCurves checked(double horizon) {
        if (equals(UNKNOWN)) {
            throw new InvalidInputException(
                    "With `trials`, `horizon` needs `true-control-rmst`: the control arm's mean survival up to it, without switching."
                            + " Or give `true-rmst-difference`, `true-control-survival` or `true-median-difference`.");
        }
        String upToHorizon = " up to the horizon of " + Text.exact(horizon);
        refuseIf(
                controlMean <= 0 || controlMean > horizon,
                "`true-control-rmst`",
                controlMean,
                "the control arm's mean survival" + upToHorizon);
        refuseIf(
                Math.abs(meanDifference) >= horizon,
                "`true-rmst-difference`",
                meanDifference,
                "the difference in mean survival" + upToHorizon);
        refuseIf(
                controlSurvival < 0 || controlSurvival > 1,
                "`true-control-survival`",
                controlSurvival,
                "a share from 0 to 1");
        refuseIf(Double.isInfinite(medianDifference), "`true-median-difference`", medianDifference, "a finite time");
        return this;
    }

    private static void refuseIf(boolean impossible, String setting, double value, String wanted) {
        if (impossible) {
            throw new InvalidInputException(setting + " is " + Text.exact(value) + ": give " + wanted + ".");
        }
    }
}
