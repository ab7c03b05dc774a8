package org.bimm.estimate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.survival.internal.Columns;

/**
 * Finds aliased regressors: those that are linear combinations of the earlier ones and the strata. Leaving them out does not
 * change the model, and R's {@code coxph} gives them the coefficient NA.
 */
final class Aliasing {
    /** The share of a regressor's sum of squares below which what is left of it counts as rounding error. */
    private static final double TOLERANCE = 1e-12;

    private static final int SAMPLED_ROWS_PER_COLUMN = 16;

    private Aliasing() {}

    /** Returns the numbers of the aliased columns. Rows of a negative stratum are ignored. */
    static BitSet find(List<double[]> columns, int[] strata) {
        // Columns that are independent on some rows are independent on all, and a few rows usually show it.
        int step = strata.length / (SAMPLED_ROWS_PER_COLUMN * (columns.size() + 1));
        return step > 1 && onEvery(step, columns, strata).isEmpty() ? new BitSet() : onEvery(1, columns, strata);
    }

    /** Orthogonalises the columns in their order, by the modified Gram-Schmidt process, on every step-th row. */
    private static BitSet onEvery(int step, List<double[]> columns, int[] strata) {
        int[] rows = IntStream.iterate(0, row -> row < strata.length, row -> row + step)
                .filter(row -> strata[row] >= 0)
                .toArray();
        int[] groups = Arrays.stream(rows).map(row -> strata[row]).toArray();
        int[] firstRow = new int[Arrays.stream(groups).max().orElse(0) + 1];
        for (int i = rows.length - 1; i >= 0; i--) {
            firstRow[groups[i]] = rows[i];
        }
        BitSet aliased = new BitSet();
        List<double[]> basis = new ArrayList<>();
        for (int j = 0; j < columns.size(); j++) {
            // Differences within a stratum remove its effect, and are exactly 0 where the column is constant there.
            double[] column = columns.get(j);
            double[] rest = new double[rows.length];
            Arrays.setAll(rest, i -> column[rows[i]] - column[firstRow[groups[i]]]);
            double whole = Columns.dot(rest, rest);
            for (double[] unit : basis) {
                double projection = Columns.dot(unit, rest);
                for (int i = 0; i < rest.length; i++) {
                    rest[i] -= projection * unit[i];
                }
            }
            double left = Columns.dot(rest, rest);
            if (left <= TOLERANCE * whole) {
                aliased.set(j);
            } else {
                double length = Math.sqrt(left);
                Arrays.setAll(rest, i -> rest[i] / length);
                basis.add(rest);
            }
        }
        return aliased;
    }
}
