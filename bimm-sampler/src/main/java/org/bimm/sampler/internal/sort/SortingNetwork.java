package org.bimm.sampler.internal.sort;

import java.util.ArrayList;
import java.util.List;

/**
 * Batcher's odd-even merge sort (1968). Which rows it compares does not depend on their values, so it sorts every column
 * of a table at once, in loops that the compiler vectorises.
 *
 * <p>A merge compares rows at distances that halve. It takes two distances at a time, because most of their comparisons fall into
 * groups of three among four rows, which need only one pass over the columns.
 */
public final class SortingNetwork {
    /** The rows of each step: two to be ordered, or four to be merged. */
    private final List<int[]> steps = new ArrayList<>();

    public SortingNetwork(int rows) {
        for (int run = 1; run < rows; run *= 2) {
            for (int from = 0; from + run < rows; from += 2 * run) {
                addMerge(from, run, Math.min(rows, from + 2 * run));
            }
        }
    }

    /** Puts the first {@code columns} columns in ascending order. No value may be negative. */
    public void sort(int[][] table, int columns) {
        for (int[] rows : steps) {
            if (rows.length == 2) {
                order(table[rows[0]], table[rows[1]], columns);
            } else {
                mergePairs(table[rows[0]], table[rows[1]], table[rows[2]], table[rows[3]], columns);
            }
        }
    }

    /** Compares two rows, and swaps the values that are out of order. */
    private static void order(int[] low, int[] high, int columns) {
        for (int column = 0; column < columns; column++) {
            int a = low[column];
            int b = high[column];
            int shift = excess(a, b);
            low[column] = a - shift;
            high[column] = b + shift;
        }
    }

    /** Orders the first row with the third, the second with the fourth, and then the second with the third. */
    private static void mergePairs(int[] first, int[] second, int[] third, int[] fourth, int columns) {
        for (int column = 0; column < columns; column++) {
            int a = first[column];
            int c = third[column];
            int shift = excess(a, c);
            first[column] = a - shift;
            c += shift;
            int b = second[column];
            int d = fourth[column];
            shift = excess(b, d);
            fourth[column] = d + shift;
            b -= shift;
            shift = excess(b, c);
            second[column] = b - shift;
            third[column] = c + shift;
        }
    }

    /** Returns max(0, a − b). It uses the sign bit, because Java 17 does not vectorise {@code Math.max} of ints. */
    private static int excess(int a, int b) {
        int gap = a - b;
        return gap & (-gap >> 31);
    }

    /** Adds the steps that merge two sorted runs, of which the second may be cut short. */
    private void addMerge(int from, int run, int end) {
        int distance = run;
        for (; distance > 1; distance /= 4) {
            int half = distance / 2;
            for (int group = from + distance % run; group < end; group += 2 * distance) {
                for (int row = group; row < group + half; row++) {
                    addFour(row, half, end);
                }
            }
            if (distance < run) {
                addPairs(from + half, half, 2 * distance, end);
            }
        }
        if (distance == 1) {
            addPairs(from + 1 % run, 1, 2, end);
        }
    }

    private void addFour(int row, int gap, int end) {
        if (row + 3 * gap < end) {
            steps.add(new int[] {row, row + gap, row + 2 * gap, row + 3 * gap});
        } else if (row + 2 * gap < end) {
            steps.add(new int[] {row, row + 2 * gap});
            steps.add(new int[] {row + gap, row + 2 * gap});
        }
    }

    /** Adds comparisons at a distance, for groups of that many rows that begin a stride apart. */
    private void addPairs(int from, int distance, int stride, int end) {
        for (int group = from; group < end; group += stride) {
            for (int row = group; row < group + distance && row + distance < end; row++) {
                steps.add(new int[] {row, row + distance});
            }
        }
    }
}
