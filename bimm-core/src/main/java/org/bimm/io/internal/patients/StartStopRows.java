package org.bimm.io.internal.patients;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.Flags;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.TimeColumn;
import org.bimm.trial.Patient;

/**
 * Reads data in counting-process form, with several (start, time] rows for each patient, into one row per patient.
 * Columns that change within a patient become time-varying covariates (visits), and so do those first measured during
 * follow-up. A baseline covariate is never taken from a later row.
 */
public final class StartStopRows {
    private final Table table;
    private final Map<Field, Column> fields;
    private final Faults faults;
    private final ReadOptions options;
    private final double[] starts;

    /** Each patient's rows, in order of time. */
    private final List<int[]> patients = new ArrayList<>();

    private final List<Column> constant = new ArrayList<>();
    private final List<Column> changing = new ArrayList<>();

    public StartStopRows(
            Table table, Map<Field, Column> fields, Map<Field, TimeColumn> times, ReadOptions options, Faults faults) {
        this.table = table;
        this.options = options;
        this.fields = fields;
        this.faults = faults;
        Column id = fields.get(Field.ID);
        if (id == null) {
            throw new InvalidInputException(
                    "`column start` needs an id to link each patient's rows: name it with `column id=NAME`.");
        }
        starts = read(Objects.requireNonNull(times.get(Field.START)));
        double[] stops = read(Objects.requireNonNull(times.get(Field.TIME)));
        faults.throwIfAny();
        Map<String, List<Integer>> byId = new LinkedHashMap<>();
        for (int row = 0; row < table.rows(); row++) {
            byId.computeIfAbsent(id.cell(row), unused -> new ArrayList<>()).add(row);
        }
        for (List<Integer> rows : byId.values()) {
            patients.add(rows.stream()
                    .sorted(Comparator.comparingDouble(row -> starts[row]))
                    .mapToInt(row -> row)
                    .toArray());
        }
        boolean wholeDays = Arrays.stream(starts).allMatch(start -> start == Math.rint(start))
                && patients.stream().allMatch(rows -> starts[rows[0]] == 1);
        patients.forEach(rows -> requireJoined(rows, stops, wholeDays ? 1 : 0));
        for (Column column : table.columns()) {
            if (fields.values().stream().noneMatch(used -> used.name().equals(column.name()))) {
                (varies(column) ? changing : constant).add(column);
            }
        }
    }

    /** Returns the fields with a row per patient. */
    public Map<Field, Column> fields() {
        Map<Field, Column> gathered = new EnumMap<>(Field.class);
        fields.forEach((field, column) -> gathered.put(
                field,
                switch (field) {
                    case TIME, START, SWITCHED, PROGRESSED -> last(column);
                    case EVENT, CENSORED -> outcome(field, column);
                    default -> single(column);
                }));
        faults.throwIfAny();
        return gathered;
    }

    /** Returns the table of these fields and the baseline covariates. */
    public Table patients(Map<Field, Column> gathered) {
        Map<String, Column> columns = new LinkedHashMap<>();
        gathered.values().forEach(column -> columns.putIfAbsent(column.name(), column));
        List<Column> all = new ArrayList<>(columns.values());
        constant.forEach(column -> all.add(atBaseline(column)));
        return new Table(table.source(), table.format(), all, patients.size(), table.notes());
    }

    /** Returns the patients whose follow-up goes on in rows of this larger table, which {@code where} has left out. */
    public List<String> cutShort(Table all) {
        Column id = Objects.requireNonNull(fields.get(Field.ID));
        Column start = Objects.requireNonNull(fields.get(Field.START));
        Column allIds = all.require(id.name(), "");
        Column allStarts = all.require(start.name(), "");
        Map<String, List<String>> startsOf = new HashMap<>();
        for (int row = 0; row < all.rows(); row++) {
            startsOf.computeIfAbsent(allIds.cell(row), unused -> new ArrayList<>())
                    .add(allStarts.cell(row));
        }
        // A second row with the same first start begins another record, such as that of another endpoint.
        return patients.stream()
                .filter(rows -> {
                    List<String> own = startsOf.getOrDefault(id.cell(rows[0]), List.of());
                    return own.size() > rows.length && Collections.frequency(own, start.cell(rows[0])) == 1;
                })
                .map(rows -> id.cell(rows[0]))
                .toList();
    }

    /** Returns the names of the columns that change. */
    public List<String> changing() {
        return changing.stream().map(Column::name).toList();
    }

    /** Returns those columns as a table of visits. */
    public Table visits() {
        List<Column> columns = new ArrayList<>(changing);
        columns.add(Objects.requireNonNull(fields.get(Field.ID)).where("id", row -> true));
        columns.add(Objects.requireNonNull(fields.get(Field.START)).where("start", row -> true));
        return new Table(table.source(), table.format(), columns, table.rows(), List.of());
    }

    /**
     * Returns whether a column is time-varying. If there is a separate file of visits, a column whose first value
     * merely comes late stays a baseline covariate, missing for those patients.
     */
    private boolean varies(Column column) {
        IntPredicate lacks = CovariateColumns.lacks(column, options.missing);
        return patients.stream()
                .anyMatch(rows -> change(column, lacks, rows) >= 0 || (options.visits == null && isLate(lacks, rows)));
    }

    /** Returns whether a patient's first value is on a row that starts during follow-up. */
    private boolean isLate(IntPredicate lacks, int[] rows) {
        return Times.before(starts[rows[0]], starts[first(lacks, rows)]);
    }

    private Column atBaseline(Column column) {
        IntPredicate lacks = CovariateColumns.lacks(column, options.missing);
        return column.select(patients.stream()
                .mapToInt(rows -> isLate(lacks, rows) ? rows[0] : first(lacks, rows))
                .toArray());
    }

    private double[] read(TimeColumn column) {
        double[] values =
                IntStream.range(0, table.rows()).mapToDouble(column::read).toArray();
        for (int row = 0; row < values.length; row++) {
            if (values[row] == Patient.NEVER) {
                faults.add(column.column, row, "gives no time: every row needs its start and its end");
            }
        }
        return values;
    }

    /** Where days are counted from 1, a row may start on the day after the last one ended. */
    private void requireJoined(int[] rows, double[] stops, double slack) {
        Column start = Objects.requireNonNull(fields.get(Field.START));
        double reached = 0;
        for (int row : rows) {
            if (Times.before(starts[row], reached) || Times.before(reached + slack, starts[row])) {
                faults.add(
                        start,
                        row,
                        "is not where the patient's follow-up had reached (" + Text.exact(reached)
                                + "): start the first row at 0, and each other where the last one ends");
            } else if (stops[row] < starts[row]) {
                faults.add(start, row, "is after the row's end: correct one of the two");
            }
            reached = stops[row];
        }
    }

    private Column outcome(Field field, Column column) {
        IntPredicate event = row ->
                field == Field.EVENT ? Flags.read(column, row, faults) : !Flags.readCensored(column, row, faults);
        for (int[] rows : patients) {
            // The outcome is either on the last row alone, or repeated on all.
            if (!Arrays.stream(rows).allMatch(event)) {
                Arrays.stream(rows, 0, rows.length - 1)
                        .filter(event)
                        .findFirst()
                        .ifPresent(row -> faults.add(
                                column, row, "is an event before the patient's last row: end their rows at the event"));
            }
        }
        return last(column);
    }

    private Column last(Column column) {
        return column.select(
                patients.stream().mapToInt(rows -> rows[rows.length - 1]).toArray());
    }

    /** Returns each patient's one value of a field, such as the time of the switch, on whichever of their rows it is given. */
    private Column single(Column column) {
        for (int[] rows : patients) {
            int other = change(column, column::lacks, rows);
            if (other >= 0) {
                faults.add(
                        column,
                        other,
                        "differs from " + column.rowPlace(first(column::lacks, rows))
                                + ", of the same patient: give each patient one value");
            }
        }
        return column.select(
                patients.stream().mapToInt(rows -> first(column::lacks, rows)).toArray());
    }

    private static int first(IntPredicate lacks, int[] rows) {
        return Arrays.stream(rows).filter(lacks.negate()).findFirst().orElse(rows[0]);
    }

    /** Returns the first row whose value is not the patient's first, or −1. */
    private static int change(Column column, IntPredicate lacks, int[] rows) {
        String value = column.cell(first(lacks, rows));
        return Arrays.stream(rows)
                .filter(row -> !lacks.test(row) && !column.cell(row).equals(value))
                .findFirst()
                .orElse(-1);
    }
}
