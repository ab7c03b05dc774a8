package org.bimm.io.internal.field;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/**
 * Distinguishes real times of progression or switching from placeholders, such as 0, that some files give when the
 * event did not happen.
 */
public final class PlaceholderTimes {
    /** In an arm without empty cells, this share of times at the start of follow-up suggests placeholders. */
    private static final double MANY = 0.05;

    private PlaceholderTimes() {}

    /** Empties each time whose flag says that nothing happened. */
    public static void applyFlags(Map<Field, Column> fields, Faults faults) {
        for (Field field : Field.FLAGGED) {
            Column flag = fields.get(field.flag());
            Column time = fields.get(field);
            if (flag == null) {
                continue;
            }
            if (time == null) {
                throw new InvalidInputException("`column " + field.flag().header()
                        + "` needs the time that it goes with: name it with `column " + field.header() + "=NAME`.");
            }
            BitSet happened = new BitSet();
            for (int row = 0; row < flag.size(); row++) {
                boolean timed = !Column.isMissing(time.cell(row));
                happened.set(row, (timed || !Column.isMissing(flag.cell(row))) && Flags.read(flag, row, faults));
                if (happened.get(row) && !timed) {
                    faults.add(
                            time,
                            row,
                            "gives no time although " + Text.quote(flag.name()) + " says that it happened: fill it in");
                }
            }
            fields.put(field, time.where(time.name(), happened::get));
        }
    }

    /** Returns the advice for a time that may be a placeholder. */
    public static String remedy(Field field) {
        return "leave the cell empty if it did not happen"
                + (Field.FLAGGED.contains(field)
                        ? ", or name the flag that says so with `column "
                                + field.flag().header() + "=FLAG`"
                        : "");
    }

    /**
     * Checks times that have no yes-or-no column: refuses those that are clearly placeholders, and warns of those that
     * may be.
     *
     * @param table the patients' rows, in their order
     */
    public static void check(
            List<Patient> patients,
            Table table,
            Map<Field, Column> fields,
            Map<Field, TimeColumn> times,
            Remarks remarks) {
        for (Field field : Field.FLAGGED) {
            Column column = fields.get(field);
            if (column == null || fields.containsKey(field.flag())) {
                continue;
            }
            Column cells = table.find(column.name()).orElse(null);
            if (cells == null) {
                continue;
            }
            Optional<Column> flag = likelyFlag(field, table, fields);
            String remedy =
                    " Leave the cell empty where it did not happen, or name the flag that says where it did with `column "
                            + field.flag().header() + "="
                            + flag.map(found -> Text.printable(found.name())).orElse("FLAG") + "`.";
            double start = Objects.requireNonNull(times.get(field)).holdsDates() ? 1 : 0;
            if (flag.isEmpty() && !anyAt(start, field, patients)) {
                continue;
            }
            for (Arm arm : Arm.values()) {
                int[] rows = IntStream.range(0, patients.size())
                        .filter(row -> patients.get(row).arm() == arm)
                        .toArray();
                int[] counted = Arrays.stream(rows)
                        .filter(row -> Times.before(
                                time(field, patients.get(row)),
                                patients.get(row).time()))
                        .toArray();
                int[] atStart = Arrays.stream(counted)
                        .filter(row -> time(field, patients.get(row)) == start)
                        .toArray();
                int[] denied = Arrays.stream(counted)
                        .filter(row -> flag.isPresent() && Flags.isNo(flag.get().cell(row)))
                        .toArray();
                boolean full = Arrays.stream(rows).noneMatch(row -> cells.isMissing(row));
                boolean many = atStart.length > 1 && atStart.length >= MANY * (full ? rows.length : counted.length);
                int[] suspect = denied.length > 0 ? denied : atStart;
                if (denied.length == 0 && !many && !(full && atStart.length > 0)) {
                    continue;
                }
                String sign = cells.fault(
                        suspect[0],
                        (denied.length > 0
                                        ? "stands where "
                                                + Text.quote(flag.orElseThrow().name()) + " says no"
                                        : "is the very start of follow-up")
                                + ", for " + suspect.length + " of " + Text.count(rows.length, arm.label() + " patient")
                                + ", which looks like a filler for no " + field.happening());
                if (full && (many || denied.length > 0)) {
                    throw new InvalidInputException(sign + remedy);
                }
                remarks.warn("filler in " + column.name(), sign + " It counts as one." + remedy);
            }
        }
    }

    private static boolean anyAt(double time, Field field, List<Patient> patients) {
        return patients.stream().anyMatch(patient -> time(field, patient) == time);
    }

    private static double time(Field field, Patient patient) {
        return field == Field.SWITCH_TIME ? patient.switchTime() : patient.progressionTime();
    }

    private static Optional<Column> likelyFlag(Field field, Table table, Map<Field, Column> fields) {
        return table.columns().stream()
                .filter(column -> field.flag().hasAlias(column.name()))
                .filter(column ->
                        fields.values().stream().noneMatch(used -> used.name().equals(column.name())))
                .filter(column -> column.distinct().stream().allMatch(Flags::isFlag))
                .findFirst();
    }
}
