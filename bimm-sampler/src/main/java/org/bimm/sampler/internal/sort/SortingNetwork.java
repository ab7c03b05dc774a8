package org.bimm.sampler.internal.sort;

import java.util.Arrays;

/**
 * Batcher's odd-even merge sort (1968). Which rows it compares does not depend on their values, so it sorts every column
 * of a table at once, in loops that the compiler vectorises.
 */
public final class SortingNetwork {
    private int[] pairs = new int[64];
    private int length;

    public SortingNetwork(int rows) {
        for (int run = 1; run < rows; run *= 2) {
            for (int from = 0; from + run < rows; from += 2 * run) {
                merge(from, run, Math.min(rows, from + 2 * run));
            }
        }
    }

    /** Puts the first {@code columns} columns in ascending order. No value may be negative. */
    public void sort(int[][] table, int columns) {
        for (int k = 0; k < length; k += 2) {
            order(table[pairs[k]], table[pairs[k + 1]], columns);
        }
    }

    /**
     * Compares two rows, and swaps the values that are out of order. It uses the sign bit of their difference, because
     * Java 17 does not vectorise {@code Math.min} of ints.
     */
    private static void order(int[] low, int[] high, int columns) {
        for (int c = 0; c < columns; c++) {
            int a = low[c];
            int b = high[c];
            int shortfall = (a - b) & ((a - b) >> 31);
            low[c] = b + shortfall;
            high[c] = a - shortfall;
        }
    }

    /** Merges two sorted runs, of which the second may be cut short. */
    private void merge(int from, int run, int end) {
        for (int distance = run; distance > 0; distance /= 2) {
            for (int group = from + distance % run; group + distance < end; group += 2 * distance) {
                for (int row = group; row < group + distance && row + distance < end; row++) {
                    pairs = length < pairs.length ? pairs : Arrays.copyOf(pairs, 2 * length);
                    pairs[length++] = row;
                    pairs[length++] = row + distance;
                }
            }
        }
    }
}
