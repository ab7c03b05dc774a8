package org.bimm.estimate;

import java.util.List;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Whose switches are adjusted for. */
public enum Adjust {
    /** Control patients' only. Switches in the experimental arm are left as observed. */
    CONTROL,
    /** Those of both arms. */
    BOTH;

    /** Returns whether switches in this arm are adjusted for. */
    public boolean covers(Arm arm) {
        return this == BOTH || arm == Arm.CONTROL;
    }

    /** Returns whether this patient has a switch that is adjusted for. */
    public boolean adjusts(Patient patient) {
        return covers(patient.arm()) && patient.switched();
    }

    /** Returns the arms whose switches are adjusted for, control first. */
    public List<Arm> arms() {
        return this == BOTH ? List.of(Arm.values()) : List.of(Arm.CONTROL);
    }
}
