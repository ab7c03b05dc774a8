package org.bimm.survival.internal;

import java.util.Arrays;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;

/** The stratified log-rank sums for right-censored rows, reusable without allocation as their times change. */
public final class LogRankSums {
    private final boolean[] group;
    private final int[] stratum;
    private final IndexSort sorter;
    // Indexed by 2 · stratum + group.
    private final int[] atRisk;
    private final int[] deaths;
    private double excess;
    private double variance;

    /** Takes each row's group and stratum. */
    public LogRankSums(boolean[] group, int[] stratum) {
        this.group = group;
        this.stratum = stratum;
        sorter = new IndexSort(group.length);
        atRisk = new int[2 * Arrays.stream(stratum).max().orElse(0) + 2];
        deaths = new int[atRisk.length];
    }

    /** Sums over these times, and returns Z: the marked group's excess of events over its standard deviation. */
    public double update(double[] time, boolean[] event) {
        int[] order = sorter.sort(time, group.length);
        Arrays.fill(atRisk, 0);
        excess = 0;
        variance = 0;
        int to = group.length;
        for (int k = to - 1; k >= 0; k--) {
            int row = order[k];
            int cell = 2 * stratum[row] + (group[row] ? 1 : 0);
            atRisk[cell]++;
            deaths[cell] += event[row] ? 1 : 0;
            if (k == 0 || Times.before(time[order[k - 1]], time[row])) {
                for (int tied = k; tied < to; tied++) {
                    settle(2 * stratum[order[tied]]);
                }
                to = k;
            }
        }
        return variance > 0 ? excess / Math.sqrt(variance) : Double.NaN;
    }

    /** Returns observed minus expected events in the marked group. */
    public double excess() {
        return excess;
    }

    /** Returns the hypergeometric variance of {@link #excess}. */
    public double variance() {
        return variance;
    }

    private void settle(int cell) {
        int dead = deaths[cell] + deaths[cell + 1];
        if (dead > 0) {
            int all = atRisk[cell] + atRisk[cell + 1];
            double share = (double) atRisk[cell + 1] / all;
            excess += deaths[cell + 1] - dead * share;
            variance += share * (1 - share) * (dead == 1 ? 1 : (double) dead * (all - dead) / (all - 1));
            deaths[cell] = 0;
            deaths[cell + 1] = 0;
        }
    }
}
