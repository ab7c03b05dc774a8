package org.bimm.io.internal.field;

import java.util.ArrayList;
import java.util.List;

/**
 * What the reader has to tell the user, gathered as it goes.
 *
 * @param notes what was converted or left out, and why
 * @param warnings what may have been misunderstood
 * @param dated the columns whose dates became days
 */
public record Remarks(List<String> notes, List<String> warnings, List<String> dated) {
    public Remarks() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
}
