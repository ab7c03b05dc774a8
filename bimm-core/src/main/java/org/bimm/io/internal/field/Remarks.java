package org.bimm.io.internal.field;

import java.util.ArrayList;
import java.util.List;

/**
 * What the reader has to tell the user, gathered as it goes.
 *
 * @param notes what was converted or left out, and why
 * @param warnings what may have been misunderstood
 */
public record Remarks(List<String> notes, List<String> warnings) {
    public Remarks() {
        this(new ArrayList<>(), new ArrayList<>());
    }
}
