package org.bimm.baseline.internal.weighting;

import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.estimate.Result;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** Checks positivity, which weighting assumes: at every value of the confounders, some patients do not switch. */
public final class Positivity {
    /**
     * A switcher whose fitted probability of not switching is below this has almost no comparable patient who did not
     * switch.
     */
    private static final double UNLIKELY = 0.05;

    private static final double MANY = 0.1;

    private Positivity() {}

    /** Warns if many switchers had next to no chance of reaching the end of their follow-up without a switch. */
    public static void check(Trial trial, Arm arm, int[] rows, SwitchingModel model, Result.Builder result) {
        int switchers = 0;
        int unmatched = 0;
        for (int i = 0; i < rows.length; i++) {
            Patient patient = trial.patient(rows[i]);
            if (patient.switched()) {
                switchers++;
                unmatched += Math.exp(-model.hazardOf(i).applyAsDouble(patient.time())) < UNLIKELY ? 1 : 0;
            }
        }
        result.detail(arm == Arm.CONTROL ? "unmatched_switchers" : "unmatched_switchers_experimental", unmatched);
        if (unmatched > MANY * switchers) {
            result.warn(
                    Severity.GRAVE,
                    "Positivity fails: " + unmatched + " of the " + arm.label() + " arm's " + switchers
                            + " switchers had less than a 5% fitted chance of staying unswitched for as long as they were followed. Almost nobody is left to stand in for them, so weighting cannot remove the bias. bimm-robust and rpsft need no stayers.");
        }
    }
}
