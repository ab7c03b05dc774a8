package org.bimm.io.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.bimm.internal.Text;
import org.jspecify.annotations.Nullable;

/** A named column of text cells, each of which knows where it came from. */
public final class Column {
    private static final Set<String> MISSING = Set.of(".", "na", "nan", "n/a", "#n/a", "<na>", "null");
    private static final int LONGEST_MISSING = 4;

    private final String name;
    private final int size;
    private final IntFunction<String> cells;
    private final IntToDoubleFunction plainNumbers;
    private final IntPredicate repeats;

    /** Every cell's value, if all are known to be a {@link ShortDecimal}. */
    private final double @Nullable [] allNumbers;

    private final IntFunction<String> rowPlaces;
    private final Notation notation;
    private final boolean literal;

    /**
     * Takes the cells, without surrounding spaces; the values of those known to be a {@link ShortDecimal}, and NaN for the others; and a
     * place such as {@code trial.csv, line 17} for each row.
     */
    Column(
            String name,
            int size,
            IntFunction<String> cells,
            IntToDoubleFunction plainNumbers,
            IntFunction<String> rowPlaces,
            Notation notation,
            boolean literal) {
        this(
                name,
                size,
                cells,
                plainNumbers,
                row -> cells.apply(row).equals(cells.apply(row - 1)),
                null,
                rowPlaces,
                notation,
                literal);
    }

    /** Takes also a quicker form of {@link #repeats}, and all the values if none is NaN. */
    Column(
            String name,
            int size,
            IntFunction<String> cells,
            IntToDoubleFunction plainNumbers,
            IntPredicate repeats,
            double @Nullable [] allNumbers,
            IntFunction<String> rowPlaces,
            Notation notation,
            boolean literal) {
        this.repeats = repeats;
        this.allNumbers = allNumbers;
        this.literal = literal;
        this.notation = notation;
        this.name = name;
        this.size = size;
        this.cells = cells;
        this.plainNumbers = plainNumbers;
        this.rowPlaces = rowPlaces;
    }

    /** Returns whether a cell stands for a missing value. SAS's special ones, such as {@code .A}, do. */
    public static boolean isMissing(String cell) {
        return cell.isEmpty()
                || (cell.length() <= LONGEST_MISSING
                        && (MISSING.contains(cell.toLowerCase(Locale.ROOT))
                                || (cell.length() == 2
                                        && cell.charAt(0) == '.'
                                        && (Character.isLetter(cell.charAt(1)) || cell.charAt(1) == '_'))));
    }

    /** Returns the header. */
    public String name() {
        return name;
    }

    /** Returns the number of rows. */
    public int size() {
        return size;
    }

    /** Returns a cell. */
    public String cell(int row) {
        return cells.apply(row);
    }

    /** Returns whether a cell, which is not the first, has the same text as the one above. */
    public boolean repeats(int row) {
        return repeats.test(row);
    }

    /** Returns what {@link Decimals#parse} does for a cell. */
    public double number(int row, Decimals decimals) {
        double plain = plainNumbers.applyAsDouble(row);
        return !Double.isNaN(plain) && readsPlainly(decimals) ? plain : decimals.parse(cell(row));
    }

    /** Returns every row's {@link #number} at once, if all are already known and none is missing. */
    public Optional<double[]> knownNumbers(Decimals decimals) {
        return allNumbers != null && readsPlainly(decimals) ? Optional.of(allNumbers.clone()) : Optional.empty();
    }

    private static boolean readsPlainly(Decimals decimals) {
        return decimals == Decimals.POINT || decimals == Decimals.UNGROUPED;
    }

    /** Returns whether some cell has a comma, or shows in any other way that the decimal mark may be one. */
    boolean mayHaveDecimalComma() {
        if (allNumbers != null) {
            return false;
        }
        for (int row = 0; row < size; row++) {
            if (Double.isNaN(plainNumbers.applyAsDouble(row))) {
                String cell = cell(row);
                if (cell.indexOf(',') >= 0 || (cell.indexOf('.') >= 0 && Double.isNaN(Decimals.POINT.parse(cell)))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether a cell stands for a missing value. */
    public boolean isMissing(int row) {
        return Double.isNaN(plainNumbers.applyAsDouble(row)) && isMissing(cell(row));
    }

    /** Returns the file and line of a row. */
    public String rowPlace(int row) {
        return rowPlaces.apply(row);
    }

    /** Returns a message that names a cell's place and value, and goes on as given. */
    public String fault(int row, String causeAndRemedy) {
        return rowPlace(row) + ", column " + Text.quote(name) + ": "
                + (cell(row).isEmpty() ? "the empty cell" : Text.quote(cell(row))) + " " + causeAndRemedy + ".";
    }

    /** Returns these rows, in this order. Row −1 is an empty cell. */
    public Column select(int[] rows) {
        return new Column(
                name,
                rows.length,
                i -> rows[i] < 0 ? "" : cell(rows[i]),
                i -> rows[i] < 0 ? Double.NaN : plainNumbers.applyAsDouble(rows[i]),
                i -> rows[i] < 0 ? "no row" : rowPlace(rows[i]),
                notation,
                literal);
    }

    /** Returns how the column's file writes numbers. */
    public Notation notation() {
        return notation;
    }

    /** Returns, under another name, the cells of the rows that pass this test, with the others empty. */
    public Column where(String newName, IntPredicate kept) {
        return new Column(
                newName, size, row -> kept.test(row) ? cell(row) : "", row -> Double.NaN, rowPlaces, notation, literal);
    }

    /** Returns the column with other cells. */
    public Column mapped(IntFunction<String> others) {
        return new Column(name, size, others, row -> Double.NaN, rowPlaces, notation, literal);
    }

    /** Returns whether a row has no value. In a column that its format declares to be text, NA is a value like any other. */
    public boolean lacks(int row) {
        return literal ? cell(row).isEmpty() : isMissing(row);
    }

    /** Returns the distinct cells that are not missing, in alphabetical order. */
    public List<String> distinct() {
        Set<String> found = new HashSet<>();
        for (int row = 0; row < size; row++) {
            if (!lacks(row)) {
                found.add(cell(row));
            }
        }
        return List.copyOf(new TreeSet<>(found));
    }
}
