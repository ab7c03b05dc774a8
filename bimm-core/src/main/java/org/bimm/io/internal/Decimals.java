package org.bimm.io.internal;

import java.util.Collection;
import java.util.regex.Pattern;
import org.bimm.internal.Text;

/** How numbers are written in a file: with a decimal point, with a decimal comma, or in a way that does not tell. */
public enum Decimals {
    /** 1,234.5 */
    POINT,
    /** 1.234,5 */
    COMMA,
    /** 1234.5 and nothing else, as binary formats give their numbers. */
    UNGROUPED,
    /** Every mark seen could as well group thousands. Numbers with a mark are then not read. */
    UNKNOWN;

    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([,' \\u00A0\\u202F\\u2019]\\d{3})+(\\.\\d*)?");

    /**
     * Infers the convention from the cells that are valid in only one. If there are none, returns the convention given.
     */
    public static Decimals of(Collection<Column> columns, Decimals fallback) {
        if (fallback == POINT && columns.stream().noneMatch(Column::mayHaveDecimalComma)) {
            return POINT;
        }
        int lead = 0;
        for (Column column : columns) {
            for (int row = 0; row < column.size() && Math.abs(lead) < 100; row++) {
                String cell = column.cell(row);
                if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
                    lead += (Double.isNaN(POINT.parse(cell)) ? 0 : 1) - (Double.isNaN(COMMA.parse(cell)) ? 0 : 1);
                }
            }
        }
        return lead > 0 ? POINT : lead < 0 ? COMMA : fallback;
    }

    /** Returns the finite number in a cell, or NaN. */
    public double parse(String cell) {
        String text = cell.replace('\u2212', '-');
        if (this == UNKNOWN && (text.indexOf('.') >= 0 || text.indexOf(',') >= 0)) {
            return Double.NaN;
        }
        if (this == COMMA) {
            text = text.replace('.', '\0').replace(',', '.').replace('\0', ',');
        }
        if (!isSimple(text) && !PLAIN.matcher(text).matches()) {
            if (this == UNGROUPED
                    || text.length() > 100
                    || !GROUPED.matcher(text).matches()) {
                return Double.NaN;
            }
            text = text.replaceAll("[^0-9.+-]", "");
        }
        double value = Double.parseDouble(text);
        return Double.isFinite(value) ? value + 0.0 : Double.NaN;
    }

    /** Returns a number as a cell that this convention reads back. */
    public String write(double value) {
        return this == COMMA ? Text.exact(value).replace('.', ',') : Text.exact(value);
    }

    /** Says why a cell is not a number, and what to do. */
    public String explain(String cell) {
        if (Double.isNaN(POINT.parse(cell)) && Double.isNaN(COMMA.parse(cell))) {
            return "is not a finite number: correct it";
        }
        return this == UNKNOWN || this == UNGROUPED
                ? "could have a decimal mark or a thousands separator: say which with `decimal point` or `decimal comma`"
                : "does not use the decimal " + (this == POINT ? "point" : "comma")
                        + " that the file is read with: write every number alike, or give `decimal`";
    }

    /** A fast test for the commonest cell: digits with at most one decimal point. */
    private static boolean isSimple(String text) {
        int points = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            points += c == '.' ? 1 : c >= '0' && c <= '9' ? 0 : 2;
        }
        return points <= 1 && text.length() > points;
    }
}
