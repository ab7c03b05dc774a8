package org.bimm.sampler.internal;

import java.util.Arrays;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;

/**
 * The patients of one stratum whose times are imputed. For each draw it ranks them among the {@link FixedPatients},
 * and lists who is at risk at each death.
 */
final class MovingPatients {
    private static final int MOVES_PER_PATIENT = 8;

    private final FixedPatients fixed;
    private final boolean efron;
    private final int count;
    /** Where each patient stands in the arrays of times and events. */
    private final int[] slot;

    private final int[] treated;
    private final int treatedCount;

    private final double[] time;
    private final int[] gap;
    /** Ends as the number of moving patients in each gap and those before it. */
    private final int[] upTo;

    private final double[] sortedTime;
    private final int[] sorted;
    private final IndexSort fallback;

    MovingPatients(FixedPatients fixed, int[] slot, int[] treated, boolean efron) {
        this.fixed = fixed;
        this.slot = slot;
        this.treated = treated;
        this.efron = efron;
        count = slot.length;
        treatedCount = Arrays.stream(treated).sum();
        time = new double[count];
        gap = new int[count];
        upTo = new int[fixed.knots + 1];
        sortedTime = new double[count];
        sorted = new int[count];
        fallback = new IndexSort(count);
    }

    /** Adds the stratum's deaths to the score. */
    void addTerms(double[] times, boolean[] events, TwoArmScore score) {
        boolean clear = rank(times);
        clear &= sort();
        if (clear && treatedCount == 0) {
            addUntied(events, score);
        } else {
            addByMerging(events, score);
        }
    }

    /** Sorts by gap, with counts in place of comparisons. Returns false if a time ties with a knot. */
    private boolean rank(double[] times) {
        Arrays.fill(upTo, 0);
        boolean clear = true;
        for (int i = 0; i < count; i++) {
            double t = times[slot[i]];
            int g = fixed.gapOf(t);
            if (t <= fixed.clearFrom[g] || t >= fixed.clearTo[g]) {
                clear = false;
            }
            time[i] = t;
            gap[i] = g;
            upTo[g]++;
        }
        int before = 0;
        for (int g = 0; g < upTo.length; g++) {
            int here = upTo[g];
            upTo[g] = before;
            before += here;
        }
        for (int i = 0; i < count; i++) {
            int at = upTo[gap[i]]++;
            sortedTime[at] = time[i];
            sorted[at] = i;
        }
        return clear;
    }

    /** Finishes the sort within each gap. Returns false if two moving times may tie. */
    private boolean sort() {
        boolean clear = true;
        int budget = MOVES_PER_PATIENT * count;
        for (int k = 1; k < count; k++) {
            double t = sortedTime[k];
            if (Times.before(sortedTime[k - 1], t)) {
                continue;
            }
            int patient = sorted[k];
            int at = k;
            for (; at > 0 && sortedTime[at - 1] > t; at--) {
                sortedTime[at] = sortedTime[at - 1];
                sorted[at] = sorted[at - 1];
            }
            sortedTime[at] = t;
            sorted[at] = patient;
            if ((at > 0 && !Times.before(sortedTime[at - 1], t)) || (at < k && !Times.before(t, sortedTime[at + 1]))) {
                clear = false;
            }
            budget -= k - at;
            if (budget < 0) {
                return sortCrowded();
            }
        }
        return clear;
    }

    private boolean sortCrowded() {
        int[] order = fallback.sort(time, count);
        boolean clear = true;
        for (int k = 0; k < count; k++) {
            sorted[k] = order[k];
            sortedTime[k] = time[order[k]];
            clear &= k == 0 || Times.before(sortedTime[k - 1], sortedTime[k]);
        }
        return clear;
    }

    /** The usual case: only control patients move, and none ties with anyone. */
    private void addUntied(boolean[] events, TwoArmScore score) {
        double[] control = score.control;
        double[] experimental = score.treated;
        int at = score.terms;
        int deaths = fixed.termKnot.length;
        System.arraycopy(fixed.termTreated, 0, experimental, at, deaths);
        for (int e = 0; e < deaths; e++) {
            control[at + e] = fixed.termControl[e] + (count - upTo[fixed.termKnot[e]]);
        }
        at += deaths;
        for (int k = 0; k < count; k++) {
            int patient = sorted[k];
            control[at] = fixed.controlAtRisk[gap[patient]] + count - k;
            experimental[at] = fixed.treatedAtRisk[gap[patient]];
            at += events[slot[patient]] ? 1 : 0;
        }
        score.terms = at;
        score.treatedDeaths += fixed.totalTreatedDeaths;
    }

    /** The general case: walks both lists in order of time, one group of tied times after another. */
    private void addByMerging(boolean[] events, TwoArmScore score) {
        int knot = 0;
        int next = 0;
        int treatedLeft = treatedCount;
        while (knot < fixed.knots || next < count) {
            int treatedAtRisk = fixed.treatedAtRisk[knot] + treatedLeft;
            int controlAtRisk = fixed.controlAtRisk[knot] + count - next - treatedLeft;
            int treatedDeaths = 0;
            int controlDeaths = 0;
            double latest;
            do {
                if (next < count && sortedTime[next] < fixed.high[knot]) {
                    int patient = sorted[next];
                    int dies = events[slot[patient]] ? 1 : 0;
                    treatedDeaths += dies * treated[patient];
                    controlDeaths += dies * (1 - treated[patient]);
                    treatedLeft -= treated[patient];
                    latest = sortedTime[next++];
                } else {
                    treatedDeaths += fixed.treatedDeaths[knot];
                    controlDeaths += fixed.controlDeaths[knot];
                    latest = fixed.high[knot++];
                }
            } while (latest >= fixed.clearTo[knot] || (next < count && !Times.before(latest, sortedTime[next])));
            score.add(controlAtRisk, treatedAtRisk, controlDeaths, treatedDeaths, efron);
        }
    }
}
