package org.bimm.trial;

/** The arm that a patient was randomised to. */
public enum Arm {
    /** The comparator; 0 in files. */
    CONTROL,
    /** The treatment under test; 1 in files. */
    EXPERIMENTAL;

    /** Returns the arm's value as a regressor: 1 for experimental, 0 for control. */
    public int indicator() {
        return this == EXPERIMENTAL ? 1 : 0;
    }

    /** Returns {@code control} or {@code experimental}. */
    public String label() {
        return this == EXPERIMENTAL ? "experimental" : "control";
    }
}
