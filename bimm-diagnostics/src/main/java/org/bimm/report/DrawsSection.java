package org.bimm.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.io.InputFile;

/** An optional part of the {@link ConvergenceReport}, which says once how it appears in every format. */
interface DrawsSection {
    /** Returns its entries at the top of the JSON. */
    default Map<String, Object> json() {
        return Map.of();
    }

    /** Returns what it adds to a variable's record in JSON and CSV. Every variable gets the same keys. */
    default Map<String, Object> record(String variable) {
        return Map.of();
    }

    /** Adds it to the text. */
    void write(Page page);

    /** Adds it to the page. */
    void write(Html page);

    default List<String> warnings() {
        return List.of();
    }

    /** Returns whether it leaves the draws fit to use. */
    default boolean passed() {
        return true;
    }

    /** Returns whether it found something that the verdict must not call free of trouble. */
    default boolean hasFinding() {
        return !passed();
    }

    /** Returns what it adds to the verdict. */
    default Optional<String> verdict() {
        return Optional.empty();
    }

    /** Returns any further files that it was made from. */
    default List<InputFile> files() {
        return List.of();
    }
}
