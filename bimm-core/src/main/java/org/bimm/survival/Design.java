package org.bimm.survival;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.survival.internal.Standardised;

/** Named numeric regressors, one value per row. */
public final class Design {
    private static final Design EMPTY = new Design(List.of(), List.of());

    private final List<String> names;
    final List<double[]> columns;

    private Design(List<String> names, List<double[]> columns) {
        this.names = names;
        this.columns = columns;
    }

    /** Returns the design with no regressors. */
    public static Design empty() {
        return EMPTY;
    }

    /** Returns a design of one regressor. */
    public static Design of(String name, double... values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new InvalidInputException(
                        "The regressor " + Text.quote(name) + " holds " + value + ": use finite numbers.");
            }
        }
        return new Design(List.of(name), List.of(values.clone()));
    }

    /** Returns this design followed by another's regressors. */
    public Design and(Design more) {
        List<String> allNames = new ArrayList<>(names);
        allNames.addAll(more.names);
        List<double[]> allColumns = new ArrayList<>(columns);
        allColumns.addAll(more.columns);
        return new Design(List.copyOf(allNames), allColumns);
    }

    /** Returns the regressors' names. */
    public List<String> names() {
        return names;
    }

    /** Returns a regressor's values. */
    public double[] column(int regressor) {
        return columns.get(regressor).clone();
    }

    Design map(UnaryOperator<double[]> change) {
        return new Design(names, columns.stream().map(change).toList());
    }

    Standardised standardise(int rows) {
        requireRows(rows);
        return new Standardised(columns, rows);
    }

    void requireRows(int rows) {
        for (int j = 0; j < columns.size(); j++) {
            if (columns.get(j).length != rows) {
                throw new InvalidInputException("The regressor " + Text.quote(names.get(j)) + " has "
                        + columns.get(j).length + " values: give one for each of the " + rows + " rows.");
            }
        }
    }
}
