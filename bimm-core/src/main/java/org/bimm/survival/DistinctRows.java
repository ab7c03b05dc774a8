package org.bimm.survival;

import java.util.Arrays;
import java.util.List;

/**
 * Groups the rows that are equal in every column. A likelihood then needs one term for each group. Follow-up that is split at scheduled
 * visits has far fewer groups than rows, and so does a bootstrap resample.
 */
final class DistinctRows {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final int[] groupOfRow;
    private final int[] firstRows;

    /** Takes the columns, and marks the rows that must each have a group of their own. Groups are numbered in order of their first rows. */
    DistinctRows(List<double[]> columns, boolean[] alone) {
        double[][] values = columns.toArray(double[][]::new);
        groupOfRow = new int[alone.length];
        int[] first = new int[alone.length];
        // A hash table with linear probing, at most half full. Each slot holds a group's number plus 1.
        int[] slots = new int[4 * Integer.highestOneBit(Math.max(1, alone.length))];
        int groups = 0;
        for (int row = 0; row < alone.length; row++) {
            int slot = hash(values, row) & (slots.length - 1);
            while (!alone[row] && slots[slot] > 0 && !equal(values, row, first[slots[slot] - 1])) {
                slot = (slot + 1) & (slots.length - 1);
            }
            if (alone[row] || slots[slot] == 0) {
                first[groups++] = row;
                slots[slot] = alone[row] ? slots[slot] : groups;
            }
            groupOfRow[row] = (alone[row] ? groups : slots[slot]) - 1;
        }
        firstRows = Arrays.copyOf(first, groups);
    }

    int size() {
        return firstRows.length;
    }

    int groupOf(int row) {
        return groupOfRow[row];
    }

    /** Returns each group's value. */
    double[] values(double[] byRow) {
        double[] byGroup = new double[size()];
        for (int group = 0; group < byGroup.length; group++) {
            byGroup[group] = byRow[firstRows[group]];
        }
        return byGroup;
    }

    /** Returns each group's whole number. */
    int[] values(int[] byRow) {
        int[] byGroup = new int[size()];
        Arrays.setAll(byGroup, group -> byRow[firstRows[group]]);
        return byGroup;
    }

    /** Returns each group's flag. */
    boolean[] values(boolean[] byRow) {
        boolean[] byGroup = new boolean[size()];
        for (int group = 0; group < byGroup.length; group++) {
            byGroup[group] = byRow[firstRows[group]];
        }
        return byGroup;
    }

    /** Returns for each row its group's value. */
    double[] byRow(double[] byGroup) {
        double[] byRow = new double[groupOfRow.length];
        for (int row = 0; row < byRow.length; row++) {
            byRow[row] = byGroup[groupOfRow[row]];
        }
        return byRow;
    }

    /** Returns each group's total. */
    double[] sums(double[] byRow) {
        double[] sums = new double[size()];
        for (int row = 0; row < byRow.length; row++) {
            sums[groupOfRow[row]] += byRow[row];
        }
        return sums;
    }

    /** Returns each group's number of rows. */
    double[] counts() {
        double[] counts = new double[size()];
        for (int group : groupOfRow) {
            counts[group]++;
        }
        return counts;
    }

    private static int hash(double[][] columns, int row) {
        long hash = 0;
        for (double[] column : columns) {
            hash = Long.rotateLeft((hash + Double.doubleToRawLongBits(column[row])) * GOLDEN_RATIO, Integer.SIZE);
        }
        return (int) ((hash * GOLDEN_RATIO) >>> Integer.SIZE);
    }

    private static boolean equal(double[][] columns, int row, int other) {
        for (double[] column : columns) {
            if (column[row] != column[other]) {
                return false;
            }
        }
        return true;
    }
}
