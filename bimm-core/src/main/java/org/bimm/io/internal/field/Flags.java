package org.bimm.io.internal.field;

import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;

/** Reads yes-or-no cells. */
public final class Flags {
    private static final Set<String> YES = Set.of("1", "true", "t", "yes", "y");
    private static final Set<String> NO = Set.of("0", "false", "f", "no", "n");

    private Flags() {}

    /** Returns whether the cell says yes, and notes a fault if it says neither yes nor no. */
    public static boolean read(Column column, int row, Faults faults) {
        String cell = column.cell(row);
        String key = cell.length() == 1 ? cell.toLowerCase(Locale.ROOT) : ArmLabels.key(cell);
        if (!YES.contains(key) && !NO.contains(key)) {
            faults.add(column, row, advice(column, key));
        }
        return YES.contains(key);
    }

    /** Returns whether the cell says censored: by any positive whole number, as in ADaM, or by a word for yes. */
    public static boolean readCensored(Column column, int row, Faults faults) {
        String key = ArmLabels.key(column.cell(row));
        boolean censored = YES.contains(key) || key.matches("[1-9][0-9]*");
        if (!censored && !NO.contains(key)) {
            faults.add(
                    column,
                    row,
                    "does not say whether the time is censored: use 0 for the event, and a positive whole number for censoring");
        }
        return censored;
    }

    static boolean isFlag(String cell) {
        return YES.contains(ArmLabels.key(cell)) || isNo(cell);
    }

    static boolean isNo(String cell) {
        return NO.contains(ArmLabels.key(cell));
    }

    private static String advice(Column column, String key) {
        if (!key.matches("[2-9]")) {
            return "does not say whether the event happened: use 1 or 0, TRUE or FALSE, or yes or no";
        }
        return IntStream.range(0, column.size())
                        .mapToObj(column::cell)
                        .map(ArmLabels::key)
                        .allMatch(code -> code.equals("1") || code.equals("2"))
                ? "is not 0 or 1: if the column is coded 1 for censored and 2 for the event, subtract 1 from it"
                : "is one of more than two codes: make those that count as the event 1, and the others 0";
    }
}
