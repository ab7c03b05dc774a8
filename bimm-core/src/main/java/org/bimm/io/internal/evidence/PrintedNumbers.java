package org.bimm.io.internal.evidence;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;

/** Numbers as a figure prints them: {@code 90%}, {@code 1,204}, and {@code 20 (3)} for 20 at risk with 3 censored. */
public final class PrintedNumbers {
    private static final Pattern SUFFIX = Pattern.compile("(?<=\\d)\\h*+(%|\\([^()]*+\\)|\\[[^\\[\\]]*+])$");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}([.,]\\d{3}){1,2}");
    private static final Pattern DASH = Pattern.compile("[-\u2013\u2014]+|[.\u00B7]{2,3}");

    private PrintedNumbers() {}

    /** Returns the numbers of a column, and notes a fault for each cell that has none or is not valid. */
    public static double[] numbers(
            Column column, Decimals decimals, DoublePredicate valid, String otherwise, Faults faults) {
        double[] values = new double[column.size()];
        for (int row = 0; row < values.length; row++) {
            values[row] = decimals.parse(column.cell(row));
            if (Double.isNaN(values[row]) || !valid.test(values[row])) {
                faults.add(column, row, Double.isNaN(values[row]) ? decimals.explain(column.cell(row)) : otherwise);
            }
        }
        return values;
    }

    /** Returns the decimal mark that these columns of one file show. */
    public static Decimals decimals(Column... columns) {
        return columns[0].notation().among(List.of(columns));
    }

    /** Returns a column without what follows its numbers. */
    static Column bare(Column column) {
        return column.mapped(row -> bare(column.cell(row)));
    }

    /** A count has no decimals, so a mark in it groups thousands, unless every count is written like 20.000. */
    static Column counts(Column column) {
        Column bare = bare(column);
        boolean padded =
                IntStream.range(0, bare.size()).allMatch(row -> bare.cell(row).matches(".*[.,]000"));
        return bare.mapped(row -> !padded && THOUSANDS.matcher(bare.cell(row)).matches()
                ? bare.cell(row).replaceAll("[.,]", "")
                : bare.cell(row));
    }

    /** Returns a cell's number with either decimal mark, or NaN. It serves to tell layouts apart, and gives no results. */
    static double rough(String cell) {
        double value = Decimals.POINT.parse(bare(cell));
        return Double.isNaN(value) ? Decimals.COMMA.parse(bare(cell)) : value;
    }

    static boolean isNumber(String cell) {
        return !Double.isNaN(rough(cell));
    }

    static boolean isBlank(String cell) {
        return Column.isMissing(cell) || DASH.matcher(cell).matches();
    }

    private static String bare(String cell) {
        return SUFFIX.matcher(cell).replaceFirst("");
    }
}
