package org.bimm.io.internal.evidence;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.evidence.Headers.Kind;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Flags;
import org.bimm.io.internal.layout.AnalysisPopulation;
import org.bimm.trial.Cohort;

/** Reads one arm of a file of patients from outside the trial. */
public final class CohortFile {
    /** Guyot's script writes these three columns without naming them. */
    private static final List<String> UNNAMED = List.of("V1", "V2", "V3");

    private CohortFile() {}

    public static Cohort read(Grid grid, Map<String, String> conditions) {
        CaptionedTable columns = CaptionedTable.of(grid, conditions.keySet());
        boolean guyots = columns.table().names().equals(UNNAMED);
        Table table = where(columns.table(), conditions);
        requireOneArm(table, conditions, guyots);
        Column time = table.first("time", guyots ? "V1" : "time")
                .or(() -> only(table, Kind.TIME))
                .orElseGet(() -> table.require("time", "for the time since progression"));
        Column event = table.first("event", guyots ? "V2" : "status")
                .or(() -> only(table, Kind.EVENT))
                .orElseGet(() -> table.require("event", "for whether it ended in death"));
        Faults faults = new Faults();
        double[] times = PrintedNumbers.numbers(
                time,
                PrintedNumbers.decimals(time),
                value -> value >= 0,
                "is negative: use the time since progression",
                faults);
        boolean[] events = new boolean[times.length];
        for (int row = 0; row < events.length; row++) {
            events[row] = Flags.read(event, row, faults);
        }
        faults.throwIfAny();
        try {
            return Cohort.of(times, events).selectedBy(conditions);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(table.source() + ": " + e.problems().get(0));
        }
    }

    private static Optional<Column> only(Table table, Kind kind) {
        List<Column> found = ofKind(table, kind).toList();
        return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    private static Stream<Column> ofKind(Table table, Kind kind) {
        return table.columns().stream().filter(column -> Headers.kind(column.name()) == kind);
    }

    private static Table where(Table table, Map<String, String> conditions) {
        Table kept = table;
        for (Map.Entry<String, String> condition : conditions.entrySet()) {
            kept = AnalysisPopulation.select(kept, condition, "`external-where`", "row");
        }
        return kept;
    }

    /**
     * Refuses a file that holds more than one arm. If the user has selected a treatment, a column of groups such as
     * {@code strata} is not taken for a column of arms.
     */
    private static void requireOneArm(Table table, Map<String, String> conditions, boolean guyots) {
        boolean treatmentChosen = conditions.keySet().stream().anyMatch(name -> Headers.kind(name) == Kind.ARM);
        List<Column> suspects = guyots
                ? List.of(table.columns().get(2))
                : Stream.concat(ofKind(table, Kind.ARM), treatmentChosen ? Stream.of() : ofKind(table, Kind.GROUP))
                        .toList();
        for (Column column : suspects) {
            Map<String, String> labels = new LinkedHashMap<>();
            for (int row = 0; row < column.size(); row++) {
                String label = column.lacks(row) ? "missing" : column.cell(row);
                labels.putIfAbsent(ArmLabels.key(label), label);
            }
            if (labels.size() > 1) {
                throw new InvalidInputException(table.source() + " holds more than one arm: its column "
                        + Text.quote(column.name()) + " has " + Text.list(labels.values())
                        + ". Choose the patients who did not have the drug with `external-where "
                        + Text.printable(column.name()) + "=VALUE`. If none of them had it, remove that column.");
            }
        }
    }
}
