package org.bimm.survival.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;

/**
 * The rows of an unweighted Cox model in order of falling time within strata, so that every risk set is a running sum. Some
 * rows' times move, and only those are sorted again. Each instance serves one thread, and allocates nothing after construction.
 */
public final class DeathOrder {
    /** Where each stratum starts, and one more. Its first place holds row n, which is no patient, so that a sum up to there is 0. */
    public final int[] starts;

    /** The row at each place. */
    public final int[] row;

    /** For each death: the last place at risk. */
    public final int[] last;

    /** For each death: the last place before those who die then. */
    public final int[] survivors;

    /** For each death: the share of those who have left by Efron's rule. */
    public final double[] gone;

    /** After {@link #updateTies}, 1 at the place of each death that is tied with no other row, and else 0. */
    public final double[] alone;

    private final double[] time;
    private final int[] dies;
    private final int[] stratum;
    private final int[] moving;
    private final boolean efron;
    private final IndexSort sorter;
    private final int[] cursor;
    private final int[] merged;

    /** The other rows in order of rising time, and their times. */
    private final int[] fixed;

    private final double[] fixedTime;
    private int deaths;

    /** Takes every row's time, event and stratum, and the rows that will move. */
    public DeathOrder(double[] time, boolean[] event, int[] stratum, int[] moving, boolean efron) {
        int n = time.length;
        this.time = time.clone();
        this.stratum = stratum;
        this.moving = moving;
        this.efron = efron;
        dies = IntStream.range(0, n).map(i -> event[i] ? 1 : 0).toArray();
        BitSet moves = new BitSet();
        Arrays.stream(moving).forEach(moves::set);
        fixed = Arrays.stream(IndexSort.of(time)).filter(i -> !moves.get(i)).toArray();
        fixedTime = DoubleStream.concat(
                        Arrays.stream(fixed).mapToDouble(i -> time[i]), DoubleStream.of(Double.POSITIVE_INFINITY))
                .toArray();
        sorter = new IndexSort(moving.length);
        cursor = new int[Arrays.stream(stratum).max().orElse(0) + 1];
        starts = new int[cursor.length + 1];
        Arrays.stream(stratum).forEach(s -> starts[s + 1]++);
        Arrays.setAll(starts, s -> s == 0 ? 0 : starts[s - 1] + starts[s] + 1);
        merged = new int[n];
        row = new int[starts[cursor.length]];
        Arrays.fill(row, n);
        alone = new double[row.length];
        last = new int[n + 1];
        survivors = new int[n + 1];
        gone = new double[n + 1];
    }

    /** Returns the number of deaths listed. */
    public int deaths() {
        return deaths;
    }

    /** Takes the moving rows' times and events, and lists every death. */
    public void update(double[] movingTime, boolean[] movingEvent) {
        arrange(movingTime, movingEvent);
        deaths = 0;
        for (int s = 0; s < cursor.length; s++) {
            listDeaths(starts[s] + 1, starts[s + 1]);
        }
    }

    /** Does the same, but lists only the deaths that are tied with some row. It marks the rest in {@link #alone}. */
    public void updateTies(double[] movingTime, boolean[] movingEvent) {
        arrange(movingTime, movingEvent);
        deaths = 0;
        for (int s = 0; s < cursor.length; s++) {
            int end = starts[s + 1];
            for (int at = markUntilTie(starts[s] + 1, end); at < end; at = markUntilTie(at, end)) {
                int first = at;
                at = endOfTie(first, end);
                Arrays.fill(alone, first, at, 0);
                deaths = listTied(first, at, deaths);
            }
        }
    }

    /** Returns the first place that is tied with the next, or else the end. */
    private int markUntilTie(int from, int to) {
        double later = Double.POSITIVE_INFINITY;
        for (int at = from; at < to; at++) {
            double own = time[row[at]];
            if (!Times.before(own, later) && at > from) {
                return at - 1;
            }
            alone[at] = dies[row[at]];
            later = own;
        }
        return to;
    }

    private int endOfTie(int first, int to) {
        int end = first + 1;
        while (end < to && !Times.before(time[row[end]], time[row[end - 1]])) {
            end++;
        }
        return end;
    }

    private void arrange(double[] movingTime, boolean[] movingEvent) {
        merge(movingTime, movingEvent);
        if (cursor.length == 1) {
            for (int k = 0; k < merged.length; k++) {
                row[merged.length - k] = merged[k];
            }
        } else {
            System.arraycopy(starts, 1, cursor, 0, cursor.length);
            for (int own : merged) {
                row[--cursor[stratum[own]]] = own;
            }
        }
    }

    private void merge(double[] movingTime, boolean[] movingEvent) {
        int[] order = sorter.sort(movingTime, moving.length);
        int next = 0;
        for (int k = 0; k < moving.length; k++) {
            int slot = order[k];
            for (double own = movingTime[slot]; fixedTime[next] < own; next++) {
                merged[next + k] = fixed[next];
            }
            merged[next + k] = moving[slot];
            time[moving[slot]] = movingTime[slot];
            dies[moving[slot]] = movingEvent[slot] ? 1 : 0;
        }
        System.arraycopy(fixed, next, merged, next + moving.length, fixed.length - next);
    }

    private void listDeaths(int from, int to) {
        int count = deaths;
        for (int first = from, end; first < to; first = end) {
            end = endOfTie(first, to);
            if (end > first + 1) {
                count = listTied(first, end, count);
            } else {
                // Written whether or not it is a death, which spares a branch that cannot be foreseen.
                last[count] = first;
                survivors[count] = first - 1;
                gone[count] = 0;
                count += dies[row[first]];
            }
        }
        deaths = count;
    }

    /** Puts the deaths last. */
    private int listTied(int first, int end, int before) {
        int alive = first;
        for (int at = first; at < end; at++) {
            int own = row[at];
            if (dies[own] == 0) {
                row[at] = row[alive];
                row[alive++] = own;
            }
        }
        int count = before;
        for (int at = alive; at < end; at++, count++) {
            last[count] = end - 1;
            survivors[count] = alive - 1;
            gone[count] = efron ? (double) (at - alive) / (end - alive) : 0;
        }
        return count;
    }
}
