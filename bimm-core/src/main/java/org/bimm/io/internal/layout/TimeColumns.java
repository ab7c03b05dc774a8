package org.bimm.io.internal.layout;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Dates;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;
import org.bimm.io.internal.field.TimeColumn;

/** Decides whether each of a trial's columns of times holds dates or durations, and notes that for the user. */
public final class TimeColumns {
    private TimeColumns() {}

    public static Map<Field, TimeColumn> of(
            Map<Field, Column> fields,
            Table table,
            Layout layout,
            ReadOptions options,
            Faults faults,
            Remarks remarks) {
        Optional<Column> origin = origin(table, layout, options);
        Map<Field, TimeColumn> times = new EnumMap<>(Field.class);
        List<String> dated = new ArrayList<>();
        List<String> counted = new ArrayList<>();
        List<Column> evidence = numeric(fields);
        fields.forEach((field, column) -> {
            if (field.isTime()) {
                TimeColumn own = new TimeColumn(
                        column, column.notation().among(evidence), origin, new Dates(options.dayFirst), faults);
                times.put(field, own);
                if (own.isFilled()) {
                    (own.holdsDates() ? dated : counted).add(column.name());
                }
            }
        });
        if (dated.isEmpty()) {
            warnOfNoDates(Objects.requireNonNull(times.get(Field.TIME)), options, remarks);
            return times;
        }
        if (origin.isEmpty()) {
            throw new InvalidInputException(table.source() + " has dates in " + Text.list(dated)
                    + ": name the column of the day of randomisation with `origin`"
                    + table.names().stream()
                            .filter(name -> Table.key(name).matches("(rand|start|entry|enrol).*"))
                            .findFirst()
                            .map(name -> ", such as `origin " + Text.printable(name) + "`")
                            .orElse(" COLUMN")
                    + ".");
        }
        if (counted.stream().anyMatch(name -> Table.key(name).startsWith("aval"))) {
            table.find("AVALU").ifPresent(TimeColumns::requireDays);
        }
        remarks.dated().addAll(dated);
        remarks.notes()
                .add("Dates in " + Text.list(dated) + " became days: date - "
                        + Text.printable(origin.get().name()) + " + 1."
                        + (counted.isEmpty()
                                ? ""
                                : " The numbers in " + Text.list(counted) + " are taken to be days too."));
        return times;
    }

    /** Returns the column that dates count from. */
    public static Optional<Column> origin(Table table, Layout layout, ReadOptions options) {
        return options.origin == null
                ? layout.origin(table)
                : Optional.of(table.require(options.origin, "for `origin`"));
    }

    /** Returns the columns whose cells can show how the file writes numbers. */
    public static List<Column> numeric(Map<Field, Column> fields) {
        List<Column> columns = new ArrayList<>();
        fields.forEach((field, column) -> {
            if (field.isTime() && !TimeColumn.holdsWrittenDates(column)) {
                columns.add(column);
            }
        });
        return columns;
    }

    private static void warnOfNoDates(TimeColumn followUp, ReadOptions options, Remarks remarks) {
        if (options.origin != null && options.visits == null) {
            remarks.warn(
                    "unused origin",
                    "`origin` has no effect, since no column of times holds dates. Numbers are taken as the time since randomisation.");
        } else if (followUp.holdsDayNumbers()) {
            remarks.warn(
                    "day numbers",
                    "Every value of " + Text.quote(followUp.column.name())
                            + " could be a date kept as a day number. If they are, give `origin`.");
        }
    }

    private static void requireDays(Column unit) {
        for (int row = 0; row < unit.size(); row++) {
            if (!unit.cell(row).isEmpty()
                    && !unit.cell(row).toLowerCase(Locale.ROOT).startsWith("d")) {
                throw new InvalidInputException(
                        unit.fault(
                                row,
                                "is not days, which the dates become: take follow-up from a date too, as with `column time=ADT`"));
            }
        }
    }
}
