package org.bimm.internal;

import java.util.Arrays;

/**
 * A stable sort of indices by their keys that allocates nothing after construction. Keys spread over their range, as
 * survival times are, take linear time (a bucket pass, then insertion); others fall back to merge sort.
 */
public final class IndexSort {
    private static final int MOVES_PER_KEY = 8;

    private final int[] order;
    private final int[] scratch;
    private final int[] starts;

    /** Makes room for this many keys. */
    public IndexSort(int capacity) {
        order = new int[capacity];
        scratch = new int[capacity];
        starts = new int[2 * capacity + 2];
    }

    /** Returns the indices of all the keys in ascending order. */
    public static int[] of(double[] keys) {
        return new IndexSort(keys.length).sort(keys, keys.length);
    }

    /**
     * Returns the indices in an order in which each group's keys ascend. That is their own order if it will do, as it does for most files of visits.
     *
     * @param group each key's group, from 0 up to their number
     */
    public static int[] withinGroups(double[] keys, int[] group, int groups) {
        double[] latest = new double[groups];
        Arrays.fill(latest, Double.NEGATIVE_INFINITY);
        int[] order = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            if (keys[i] < latest[group[i]]) {
                return of(keys);
            }
            latest[group[i]] = keys[i];
            order[i] = i;
        }
        return order;
    }

    /** Sorts the first {@code n} keys, none NaN. The returned array is overwritten by the next call. */
    public int[] sort(double[] keys, int n) {
        spread(keys, n);
        long budget = (long) MOVES_PER_KEY * n;
        for (int i = 1; i < n; i++) {
            int index = order[i];
            double key = keys[index];
            int j = i;
            while (j > 0 && keys[order[j - 1]] > key) {
                order[j] = order[j - 1];
                j--;
            }
            order[j] = index;
            budget -= i - j;
            if (budget < 0) {
                mergeSort(keys, 0, n);
                break;
            }
        }
        return order;
    }

    private void spread(double[] keys, int n) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < n; i++) {
            if (keys[i] < low) {
                low = keys[i];
            }
            if (keys[i] > high) {
                high = keys[i];
            }
        }
        int last = 2 * n;
        double scale = last / (high - low);
        Arrays.fill(starts, 0, last + 2, 0);
        for (int i = 0; i < n; i++) {
            scratch[i] = Math.min(last, (int) ((keys[i] - low) * scale));
            starts[scratch[i] + 1]++;
        }
        int sum = 0;
        for (int b = 1; b <= last; b++) {
            sum += starts[b];
            starts[b] = sum;
        }
        for (int i = 0; i < n; i++) {
            order[starts[scratch[i]]++] = i;
        }
    }

    private void mergeSort(double[] keys, int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(keys, from, middle);
        mergeSort(keys, middle, to);
        if (keys[order[middle - 1]] <= keys[order[middle]]) {
            return;
        }
        System.arraycopy(order, from, scratch, from, middle - from);
        int left = from;
        int right = middle;
        for (int out = from; left < middle; out++) {
            order[out] = right < to && keys[order[right]] < keys[scratch[left]] ? order[right++] : scratch[left++];
        }
    }
}
