package org.bimm.io.internal.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Remarks;

/** Handles several rows of one ADaM parameter for the same patient, as from two assessors or two data cuts. */
final class AdamDuplicates {
    /** These columns hold the outcome, so selecting rows by them would bias the analysis. */
    private static final Set<String> RESULTS = Set.of("aval", "cnsr", "adt", "ady", "evntdesc", "cnsdtdsc");

    /** A column with more values than this is unlikely to name assessors or data cuts. */
    private static final int MOST_VALUES = 5;

    private AdamDuplicates() {}

    /** Returns whether a column differs between two rows of some patient. */
    static boolean separates(Column column, Column id) {
        Map<String, String> first = new HashMap<>();
        return IntStream.range(0, id.size())
                .anyMatch(row -> !first.computeIfAbsent(id.cell(row), unused -> column.cell(row))
                        .equals(column.cell(row)));
    }

    /** Keeps the rows that meet a condition, and the rows with an empty cell of each patient who has none that does. */
    static Table choose(Table rows, Column id, Map.Entry<String, String> condition, String parameter, Remarks remarks) {
        Column column = rows.require(condition.getKey(), "for `where`");
        int[] meeting = AnalysisPopulation.rowsWith(column, condition.getValue());
        Set<String> chosen = Arrays.stream(meeting).mapToObj(id::cell).collect(Collectors.toSet());
        // ADaM leaves a flag empty where it is not set, so there an empty cell means no.
        boolean isFlag = condition.getValue().strip().equalsIgnoreCase("Y");
        int[] empty = IntStream.range(0, rows.rows())
                .filter(row -> !isFlag && column.lacks(row) && !chosen.contains(id.cell(row)))
                .toArray();
        int[] kept = IntStream.concat(Arrays.stream(meeting), Arrays.stream(empty))
                .sorted()
                .toArray();
        String name = Text.quote(column.name());
        String unmet = name + " is not " + Text.quote(condition.getValue());
        if (kept.length < rows.rows()) {
            remarks.notes()
                    .add("Left out: " + Text.count(rows.rows() - kept.length, parameter + " row") + " where " + unmet
                            + ".");
        }
        if (empty.length > 0) {
            remarks.notes()
                    .add("Kept: " + Text.count(empty.length, parameter + " row") + " where " + name
                            + " is empty, since that column chooses among a patient's rows.");
        }
        int lost = id.distinct().size() - id.select(kept).distinct().size();
        if (lost > 0) {
            remarks.warn(
                    "no rows left of " + parameter,
                    "`where` leaves out " + Text.count(lost, "patient") + " altogether, since " + unmet
                            + " on their " + parameter
                            + " rows. To keep them, give that column the value on those rows.");
        }
        return rows.select(kept);
    }

    /** Refuses a patient's second row, and suggests how to choose. */
    static void requireOneEach(Table rows, Column id, String parameter) {
        Set<String> seen = new HashSet<>();
        for (int row = 0; row < id.size(); row++) {
            if (!id.cell(row).isEmpty() && !seen.add(id.cell(row))) {
                List<String> conditions = conditions(rows, id);
                String choices = conditions.isEmpty() ? "`where COLUMN=VALUE`" : String.join(" or ", conditions);
                throw new InvalidInputException(id.fault(
                        row,
                        "has a second " + parameter + " row: keep one for each patient, or choose among them with "
                                + choices));
            }
        }
    }

    /** Returns conditions that would leave no patient two rows, from the columns with the fewest values first. */
    private static List<String> conditions(Table rows, Column id) {
        return rows.columns().stream()
                .filter(column -> !RESULTS.contains(Table.key(column.name()))
                        && column.distinct().size() <= MOST_VALUES
                        && separates(column, id)
                        && identifies(column, id))
                .sorted(Comparator.comparingInt(column -> column.distinct().size()))
                .flatMap(column -> column.distinct().stream()
                        .map(value -> "`where " + Text.printable(column.name()) + "=" + Text.printable(value) + "`"))
                .limit(MOST_VALUES)
                .toList();
    }

    /** Returns whether no patient has one of the column's values twice. */
    private static boolean identifies(Column column, Column id) {
        Set<List<String>> seen = new HashSet<>();
        return IntStream.range(0, id.size())
                .allMatch(row -> column.lacks(row) || seen.add(List.of(id.cell(row), column.cell(row))));
    }
}
