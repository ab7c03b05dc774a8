package org.bimm.analysis;

import org.bimm.InvalidInputException;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.internal.Text;

/**
 * Another program's draws of a posterior, with the time that they took.
 *
 * @param label what to call it
 * @param seconds the time of its whole run, warm-up included
 * @param draws its draws
 */
public record Rival(String label, double seconds, LoadedDraws draws) {
    /** Checks the label and the time, and throws {@link InvalidInputException} if either is unusable. */
    public Rival {
        if (label.isBlank()) {
            throw new InvalidInputException("A rival has no label: name it, as in stan=12.5,draws.csv.");
        }
        if (!(seconds > 0 && seconds < Double.POSITIVE_INFINITY)) {
            throw new InvalidInputException("The rival " + Text.quote(label) + " took " + Text.exact(seconds)
                    + " seconds: give a time above 0.");
        }
    }
}
