package org.bimm.trial;

import java.util.Arrays;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;

/**
 * How one arm's switches stand to its progressions. {@link ArmSummary#progressions} counts an early switch as a
 * progression, as the paper's model does; this does not.
 *
 * @param progressions the number who progressed before the end of follow-up
 * @param earlySwitches the number who switched before progression, or without one
 * @param medianWait the median time from progression to the switch among the other switchers; NaN if there are none
 */
public record SwitchTiming(int progressions, int earlySwitches, double medianWait) {
    /** Returns the timing in an arm. */
    public static SwitchTiming of(Trial trial, Arm arm) {
        int progressions = 0;
        int early = 0;
        int waited = 0;
        double[] waits = new double[trial.size()];
        for (Patient patient : trial.patients()) {
            if (patient.arm() == arm) {
                progressions += Times.before(patient.progressionTime(), patient.time()) ? 1 : 0;
                if (patient.switchedEarly()) {
                    early++;
                } else if (patient.switched()) {
                    waits[waited++] = patient.waitForSwitch();
                }
            }
        }
        return new SwitchTiming(progressions, early, Stats.quantile(Stats.sorted(Arrays.copyOf(waits, waited)), 0.5));
    }
}
