package org.bimm.io.internal.layout;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.PlaceholderTimes;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;

/** Finds the column for each field: the one that the user named, or else the layout's. */
public final class FieldColumns {
    private FieldColumns() {}

    public static Map<Field, Column> of(Layout layout, Table table, ReadOptions options, Remarks remarks) {
        Map<Field, Column> fields = new EnumMap<>(Field.class);
        boolean outcomeIsNamed =
                options.columns.containsKey(Field.EVENT) || options.columns.containsKey(Field.CENSORED);
        for (Field field : Field.nameable()) {
            Optional<Column> column = options.mapped(field, table);
            if (column.isEmpty()
                    && !field.mustBeNamed()
                    && !(outcomeIsNamed && (field == Field.EVENT || field == Field.CENSORED))) {
                column = layout.find(field, table);
            }
            if (column.isPresent()) {
                fields.put(field, column.get());
            }
        }
        settleOutcome(fields, remarks);
        Faults faults = new Faults();
        for (Field field : List.of(Field.ARM, Field.TIME, Field.EVENT)) {
            if (!fields.containsKey(field) && !(field == Field.EVENT && fields.containsKey(Field.CENSORED))) {
                Table.refuseSpacedHeader(table.source(), table.names());
                faults.add(missing(field, table, fields));
            }
        }
        faults.throwIfAny();
        layout.derive(fields, table, faults);
        PlaceholderTimes.applyFlags(fields, faults);
        faults.throwIfAny();
        pointOutUnused(table, fields, remarks);
        return fields;
    }

    /** An event flag and a censoring flag look alike, and taking one for the other reverses the result. */
    private static void settleOutcome(Map<Field, Column> fields, Remarks remarks) {
        Column event = fields.get(Field.EVENT);
        if (event == null) {
            return;
        }
        if (fields.containsKey(Field.CENSORED)) {
            throw new InvalidInputException(
                    "`column` names both event and censored, which say the same: give one of them.");
        }
        if (event.name().equalsIgnoreCase("CNSR")) {
            fields.remove(Field.EVENT);
            fields.put(Field.CENSORED, event);
            remarks.notes().add("As in ADaM, an event is CNSR = 0.");
        } else if (Table.key(event.name()).contains("cens")) {
            remarks.warn(
                    "event or censoring",
                    "A 1 in " + Text.quote(event.name())
                            + " is taken as the event. If it means censored, use `column censored="
                            + Text.printable(event.name()) + "`.");
        }
    }

    private static String missing(Field field, Table table, Map<Field, Column> fields) {
        List<String> spare = spare(table, fields);
        Optional<String> likely = field.likelyAmong(spare);
        Optional<String> reversed = field == Field.EVENT ? Field.CENSORED.likelyAmong(spare) : Optional.empty();
        return table.source() + " has no column " + Text.quote(field.header()) + ". Its columns are: "
                + Text.list(table.names()) + "."
                + likely.map(name -> " Did you mean " + Text.printable(name) + "?")
                        .orElse("")
                + " Name it with `column " + field.header() + "=" + Text.printable(likely.orElse("NAME")) + "`"
                + reversed.map(name ->
                                ", or with `column censored=" + Text.printable(name) + "` if 1 there means censored")
                        .orElse("")
                + ".";
    }

    private static void pointOutUnused(Table table, Map<Field, Column> fields, Remarks remarks) {
        for (Field field : List.of(Field.PROGRESSION_TIME, Field.SWITCH_TIME, Field.CUTOFF_TIME)) {
            if (!fields.containsKey(field)
                    && !(field == Field.PROGRESSION_TIME && fields.containsKey(Field.PROGRESSION_FREE_TIME))) {
                field.likelyAmong(spare(table, fields))
                        .ifPresent(name -> (field == Field.CUTOFF_TIME ? remarks.notes() : remarks.warnings())
                                .add("No column is used as " + field.header() + ". If " + Text.quote(name)
                                        + " holds it, add `column " + field.header() + "=" + Text.printable(name)
                                        + "`."));
            }
        }
    }

    private static List<String> spare(Table table, Map<Field, Column> fields) {
        List<String> names = table.names();
        fields.values().forEach(column -> names.remove(column.name()));
        return names;
    }
}
