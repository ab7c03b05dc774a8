package org.bimm.stage;

import org.bimm.hazard.PiecewiseHazard;
import org.bimm.trial.Patient;

/**
 * A patient who switched at or after progression, with their own hazards of death under one draw. Both hazards run on the time since
 * {@link Patient#crossoverTime}, and include the patient's frailty and confounders. Where the paths of changing
 * confounders are imputed, the hazard without a switch follows a drawn path, and the other the observed one.
 *
 * @param patient the patient; where an arm has no progression times, the model takes everyone to have progressed at time 0
 * @param withoutSwitch the hazard that they would have had, allowing for hidden confounding
 * @param withSwitch the hazard that they had after the switch
 */
public record Switcher(Patient patient, PiecewiseHazard withoutSwitch, PiecewiseHazard withSwitch) {
    /** Returns the cumulative hazard that the patient lived through, from the switch to the end of follow-up. */
    public double hazardSurvived() {
        return withSwitch.cumulative(patient.time() - patient.crossoverTime())
                - withSwitch.cumulative(patient.waitForSwitch());
    }

    /** Returns the time since randomisation at which the hazard without a switch, added up from the switch on, reaches this amount. */
    public double timeWithoutSwitch(double cumulativeHazard) {
        return patient.crossoverTime()
                + withoutSwitch.inverseCumulative(withoutSwitch.cumulative(patient.waitForSwitch()) + cumulativeHazard);
    }
}
