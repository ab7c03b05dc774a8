package org.bimm.analysis.internal;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** When one arm's patients progressed and switched. Each array is sorted. */
public final class SwitchTimes {
    private final List<Patient> patients;

    public SwitchTimes(Trial trial, Arm arm) {
        patients = trial.patients().stream()
                .filter(patient -> patient.arm() == arm)
                .toList();
    }

    /** Returns the times from randomisation to progression. */
    public double[] progressions() {
        return of(patient -> Times.before(patient.progressionTime(), patient.time()), Patient::progressionTime);
    }

    /** Returns the times from randomisation to the switch. */
    public double[] switches() {
        return of(Patient::switched, Patient::switchTime);
    }

    /** Returns the times from progression to the switch, of those who did not switch first. */
    public double[] waits() {
        return of(patient -> patient.switched() && !patient.switchedEarly(), Patient::waitForSwitch);
    }

    /** Returns the times from the switch to the end of follow-up. */
    public double[] afterSwitch() {
        return of(Patient::switched, patient -> patient.time() - patient.switchTime());
    }

    /** Returns the share of the arm's follow-up that came after a switch. */
    public double shareSwitched() {
        return Stats.sum(afterSwitch()) / Stats.sum(of(patient -> true, Patient::time));
    }

    private double[] of(Predicate<Patient> who, ToDoubleFunction<Patient> time) {
        return patients.stream().filter(who).mapToDouble(time).sorted().toArray();
    }
}
