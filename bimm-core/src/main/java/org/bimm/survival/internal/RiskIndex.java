package org.bimm.survival.internal;

import java.util.Arrays;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the distinct event times, stratum after stratum, and gives each row the range of them at which it is at
 * risk. Near-equal times are merged here, for every fit alike. It can be updated with new times without allocating.
 */
public final class RiskIndex {
    /** For each row, the first event time at which it is at risk. */
    public final int[] first;
    /** For each row, one past the last event time at which it is at risk. A row's own event is at {@code end - 1}. */
    public final int[] end;
    /** For each stratum, and one more, the number of its first event time. */
    public final int[] stratumStart;
    /** The event times. */
    public final double[] time;
    /** For each row, its stratum. */
    public final int[] stratum;

    private final IndexSort sorter;
    private final double[] keys;
    private final int[] tieClass;
    private final int[] byStratum;
    private final int[] offsets;
    private final int[] cursor;

    /** Makes room for rows in these strata, with or without start times. */
    public RiskIndex(int[] stratum, boolean hasStart) {
        int n = stratum.length;
        int entries = hasStart ? 2 * n : n;
        int strata = 1;
        for (int s : stratum) {
            strata = Math.max(strata, s + 1);
        }
        this.stratum = stratum;
        first = new int[n];
        end = new int[n];
        time = new double[n];
        stratumStart = new int[strata + 1];
        sorter = new IndexSort(entries);
        keys = new double[entries];
        tieClass = new int[entries];
        byStratum = new int[entries];
        cursor = new int[strata];
        offsets = new int[strata + 1];
        for (int s : stratum) {
            offsets[s + 1] += hasStart ? 2 : 1;
        }
        for (int s = 0; s < strata; s++) {
            offsets[s + 1] += offsets[s];
        }
    }

    /** Returns the number of event times in all strata. */
    public int times() {
        return stratumStart[strata()];
    }

    /** Returns the number of strata. */
    public int strata() {
        return cursor.length;
    }

    /** Indexes these times. Entries 0 to n − 1 are the stops, and the rest are the starts. */
    public void update(double @Nullable [] start, double[] stop, boolean[] event) {
        int n = first.length;
        System.arraycopy(stop, 0, keys, 0, n);
        int entries = n;
        for (int row = 0; start != null && row < n; row++) {
            keys[n + row] = start[row];
            entries++;
        }
        arrange(entries, n);
        int count = 0;
        for (int s = 0; s < strata(); s++) {
            stratumStart[s] = count;
            for (int from = offsets[s], to; from < offsets[s + 1]; from = to) {
                boolean any = false;
                for (to = from; to < offsets[s + 1] && tieClass[to] == tieClass[from]; to++) {
                    any |= byStratum[to] < n && event[byStratum[to]];
                }
                if (any) {
                    time[count++] = keys[byStratum[from]];
                }
                for (int k = from; k < to; k++) {
                    int entry = byStratum[k];
                    if (entry >= n) {
                        first[entry - n] = count;
                    } else {
                        end[entry] = count;
                        first[entry] = start == null ? stratumStart[s] : first[entry];
                    }
                }
            }
        }
        stratumStart[strata()] = count;
    }

    /** Sets, for each event time, the sum of weight times value over the rows at risk. */
    public void sumAtRisk(double[] weight, double[] value, double[] sums) {
        Arrays.fill(sums, 0, times(), 0);
        boolean lateEntry = keys.length > end.length;
        for (int row = 0; row < end.length; row++) {
            if (end[row] > first[row]) {
                double amount = weight[row] * value[row];
                sums[end[row] - 1] += amount;
                if (lateEntry && first[row] > stratumStart[stratum[row]]) {
                    sums[first[row] - 1] -= amount;
                }
            }
        }
        for (int s = 0; s < strata(); s++) {
            double running = 0;
            for (int k = stratumStart[s + 1] - 1; k >= stratumStart[s]; k--) {
                running += sums[k];
                sums[k] = running;
            }
        }
    }

    private void arrange(int entries, int n) {
        int[] order = sorter.sort(keys, entries);
        System.arraycopy(offsets, 0, cursor, 0, cursor.length);
        int current = 0;
        for (int k = 0; k < entries; k++) {
            int entry = order[k];
            if (k > 0 && Times.before(keys[order[k - 1]], keys[entry])) {
                current++;
            }
            int at = cursor[stratum[entry < n ? entry : entry - n]]++;
            byStratum[at] = entry;
            tieClass[at] = current;
        }
    }
}
