package org.bimm.io.internal.field;

import java.util.ArrayList;
import java.util.List;

/**
 * What the reader has to tell the user, gathered as it goes.
 *
 * @param notes what was converted or left out, and why
 * @param warnings what may have been misunderstood
 * @param dated the columns whose dates became days
 * @param findings the warnings, and the notes of patients who were left out for what their data hold. A study reports them of all its trials.
 */
public record Remarks(List<String> notes, List<String> warnings, List<String> dated, List<Finding> findings) {
    /**
     * A remark on one trial.
     *
     * @param kind a name, never shown, that is the same in every trial with this remark, whatever its counts and examples
     * @param text the message
     */
    public record Finding(String kind, String text) {}

    public Remarks() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** Adds a warning of this {@link Finding#kind}. */
    public void warn(String kind, String text) {
        warnings.add(text);
        findings.add(new Finding(kind, text));
    }

    /** Adds a note of this {@link Finding#kind}, which says how many patients were left out. */
    public void noteLeftOut(String kind, int patients, String text) {
        notes.add(text);
        if (patients > 0) {
            findings.add(new Finding(kind, text));
        }
    }
}
