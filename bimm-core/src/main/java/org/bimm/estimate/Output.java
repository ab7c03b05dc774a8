package org.bimm.estimate;

import java.util.List;
import java.util.Map;

/**
 * A typed part of a {@link Result}, which says once how it appears in JSON, CSV, text and HTML. Reports show whatever outputs a
 * result has, so a new one needs only its own class and a call of {@link Result.Builder#report}.
 */
public interface Output {
    /** Returns its entries under {@code details} in JSON: numbers, text, booleans, arrays of doubles, and lists and maps of these. */
    Map<String, Object> details();

    /** Returns its values in the method's row of {@code results.csv}, by column. One whose name is taken is given the prefix {@code output_}. */
    default Map<String, Object> columns() {
        return Map.of();
    }

    /**
     * Returns reasons to doubt the answer that are too grave to wait for the warnings. Each is a clause without a capital or a
     * full stop, and joins the opening sentence after "but", when a report leads with this method.
     */
    default List<String> caveats() {
        return List.of();
    }

    /** Returns sentences on the size of the effect. They follow the answer, when a report leads with this method. */
    default List<String> effects() {
        return List.of();
    }

    /** Returns sentences on what the answer rests on. They follow the {@link #effects}. */
    default List<String> findings() {
        return List.of();
    }

    /** Returns sentences on how well the computation went. */
    default List<String> diagnostics() {
        return List.of();
    }

    /** Returns its cells in the report's tables of checks, by the check's title. */
    default Map<String, String> checks() {
        return Map.of();
    }
}
