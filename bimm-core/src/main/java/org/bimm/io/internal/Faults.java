package org.bimm.io.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * Collects all the errors in a file, so that the user can correct them together. A few of each kind are listed, and the
 * rest counted.
 */
public final class Faults {
    private static final int SHOWN_PER_KIND = 5;

    private final List<String> messages = new ArrayList<>();
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private int inHeader;

    /** Notes a fault of the file as a whole. */
    public void add(String message) {
        messages.add(message);
    }

    /** Notes a fault in the header. */
    public void addToHeader(String message) {
        if (++inHeader <= SHOWN_PER_KIND) {
            messages.add(message);
        }
    }

    /** Notes a fault in a cell. */
    public void add(Column column, int row, String causeAndRemedy) {
        if (counts.merge(column.name(), 1, Integer::sum) <= SHOWN_PER_KIND) {
            messages.add(column.fault(row, causeAndRemedy));
        }
    }

    /** Throws if anything was noted. */
    public void throwIfAny() {
        if (messages.isEmpty()) {
            return;
        }
        List<String> all = new ArrayList<>(messages);
        if (inHeader > SHOWN_PER_KIND) {
            all.add("The header has " + Text.count(inHeader - SHOWN_PER_KIND, "more fault") + ".");
        }
        counts.forEach((column, count) -> {
            if (count > SHOWN_PER_KIND) {
                all.add("Column " + Text.quote(column) + " has " + Text.count(count - SHOWN_PER_KIND, "more fault")
                        + ".");
            }
        });
        throw new InvalidInputException(all);
    }
}
