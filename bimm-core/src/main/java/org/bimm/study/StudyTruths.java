package org.bimm.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.bimm.simulate.Truth;

/** A study's true values, worked out once, and before the long run, since a scenario may turn out to have none. */
final class StudyTruths {
    private final Map<Cell, Truth> byCell = new HashMap<>();

    StudyTruths(Study study) {
        List<Cell> cells = Stream.concat(
                        study.cells().stream(), study.scenarios().stream().map(scenario -> new Cell(scenario, 0)))
                .distinct()
                .toList();
        Truth[] truths = new Truth[cells.size()];
        study.settings()
                .execution()
                .run(
                        "True values",
                        truths.length,
                        () -> i -> truths[i] =
                                Truth.of(cells.get(i).scenario(), cells.get(i).pi2()));
        for (int i = 0; i < truths.length; i++) {
            byCell.put(cells.get(i), truths[i]);
        }
    }

    Truth of(Cell cell) {
        return Objects.requireNonNull(byCell.get(cell), "The cell is not in this study");
    }
}
