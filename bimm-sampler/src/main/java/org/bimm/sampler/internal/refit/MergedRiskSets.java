package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;

/**
 * Computes the risk sets in the general case: sorts the imputed times, and merges them with the fixed ones, one group
 * of tied times at a time.
 */
final class MergedRiskSets implements RiskSets {
    private final FixedPatients fixed;
    private final boolean efron;
    /** Where each patient stands in the arrays of times and events. */
    private final int[] slot;

    private final int[] treated;
    private final int treatedCount;
    private final double[] time;
    private final IndexSort sort;

    MergedRiskSets(FixedPatients fixed, int[] slot, int[] treated, boolean efron) {
        this.fixed = fixed;
        this.slot = slot;
        this.treated = treated;
        this.efron = efron;
        treatedCount = Arrays.stream(treated).sum();
        time = new double[slot.length];
        sort = new IndexSort(slot.length);
    }

    @Override
    public void addTerms(double[] times, boolean[] events, TwoArmScore score) {
        int count = slot.length;
        for (int i = 0; i < count; i++) {
            time[i] = times[slot[i]];
        }
        int[] order = sort.sort(time, count);
        int knot = 0;
        int next = 0;
        int treatedLeft = treatedCount;
        while (knot < fixed.knots || next < count) {
            double treatedAtRisk = fixed.treatedAtRisk[knot] + treatedLeft;
            double controlAtRisk = fixed.controlAtRisk[knot] + (count - next - treatedLeft);
            int treatedDeaths = 0;
            int controlDeaths = 0;
            double latest;
            do {
                if (next < count && time[order[next]] < fixed.high[knot]) {
                    int patient = order[next++];
                    int dies = events[slot[patient]] ? 1 : 0;
                    treatedDeaths += dies * treated[patient];
                    controlDeaths += dies * (1 - treated[patient]);
                    treatedLeft -= treated[patient];
                    latest = time[patient];
                } else {
                    treatedDeaths += fixed.treatedDeaths[knot];
                    controlDeaths += fixed.controlDeaths[knot];
                    latest = fixed.high[knot++];
                }
            } while (latest >= fixed.tiesFrom[knot] || (next < count && !Times.before(latest, time[order[next]])));
            score.add(controlAtRisk, treatedAtRisk, controlDeaths, treatedDeaths, efron);
        }
    }
}
