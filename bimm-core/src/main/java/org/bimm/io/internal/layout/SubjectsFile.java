package org.bimm.io.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Remarks;

/** Joins a file with one row per subject, such as ADaM's ADSL, to the patients. */
public final class SubjectsFile {
    private SubjectsFile() {}

    /** Keeps the patients who are in both files. Of a column that is in both, the patients' own is used. */
    public static Table join(Table patients, Column id, Table subjects, Remarks remarks) {
        Column key = subjects.first(id.name(), "USUBJID").orElseGet(() -> subjects.require(id.name(), "to join on"));
        Faults faults = new Faults();
        Map<String, Integer> rowOf = new LinkedHashMap<>();
        for (int row = 0; row < key.size(); row++) {
            Integer earlier = rowOf.putIfAbsent(key.cell(row), row);
            if (earlier != null) {
                faults.add(key, row, "repeats the id at " + key.rowPlace(earlier) + ": keep one row per subject");
            }
        }
        faults.throwIfAny();
        int[] kept = IntStream.range(0, id.size())
                .filter(row -> rowOf.containsKey(id.cell(row)))
                .toArray();
        if (kept.length == 0) {
            throw new InvalidInputException(patients.source() + " and " + subjects.source()
                    + " have no patient in common (their first ids are " + Text.quote(id.cell(0)) + " and "
                    + Text.quote(key.cell(0)) + "): give `subjects` the file of the same trial, with the same ids.");
        }
        Table left = patients.select(kept);
        Table right = subjects.select(Arrays.stream(kept)
                .map(row -> rowOf.getOrDefault(id.cell(row), -1))
                .toArray());
        List<String> ids = IntStream.range(0, id.size()).mapToObj(id::cell).toList();
        warnOfStrangers(ids, rowOf.keySet(), patients, subjects, remarks);
        warnOfStrangers(rowOf.keySet(), new HashSet<>(ids), subjects, patients, remarks);
        List<Column> columns = new ArrayList<>(left.columns());
        for (Column column : right.columns()) {
            left.find(column.name())
                    .ifPresentOrElse(own -> warnOfConflict(own, column, remarks), () -> columns.add(column));
        }
        return new Table(
                patients.source() + " with " + subjects.source(),
                patients.format(),
                columns,
                kept.length,
                patients.notes());
    }

    private static void warnOfStrangers(
            Collection<String> ids, Set<String> known, Table in, Table notIn, Remarks remarks) {
        List<String> strangers = ids.stream().filter(id -> !known.contains(id)).toList();
        if (!strangers.isEmpty()) {
            remarks.warn(
                    "strangers in " + in.source(),
                    "Left out: " + Text.count(strangers.size(), "patient") + " in " + in.source() + " but not in "
                            + notIn.source() + " (" + Text.list(strangers) + ").");
        }
    }

    private static void warnOfConflict(Column own, Column other, Remarks remarks) {
        IntStream.range(0, own.size())
                .filter(row -> !ArmLabels.key(own.cell(row)).equals(ArmLabels.key(other.cell(row)))
                        && !(Column.isMissing(own.cell(row)) && Column.isMissing(other.cell(row))))
                .findFirst()
                .ifPresent(row -> remarks.warn(
                        "conflict in " + own.name(),
                        "The two files disagree on " + Text.quote(own.name()) + ": " + own.rowPlace(row) + " has "
                                + Text.quote(own.cell(row)) + ", and " + other.rowPlace(row) + " has "
                                + Text.quote(other.cell(row)) + ". The first file's column is used."));
    }
}
