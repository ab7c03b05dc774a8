package org.bimm.sampler.internal.refit;

import org.bimm.internal.Times;

/**
 * Updates the Cox score after small changes to untied imputed times in the control arm, as between iterations of the
 * search for a fixed point. Few ranks change, so only the affected deaths' terms are recomputed.
 */
final class RankTracker {
    private final FixedPatients fixed;
    private final int[] gap;
    /** The moving patients, earliest first. */
    private final int[] order;

    private boolean[] events = {};
    private int firstTerm;

    /** Shares the arrays of each patient's gap between knots, and of their order. */
    RankTracker(FixedPatients fixed, int[] gap, int[] order) {
        this.fixed = fixed;
        this.gap = gap;
        this.order = order;
    }

    /** Starts tracking a draw, given its event indicators and the index of this stratum's first term in the score. */
    void start(boolean[] dies, int term) {
        events = dies;
        firstTerm = term;
    }

    /**
     * Updates the score for these times. Returns false on finding a tie, and the score must then be computed afresh.
     */
    boolean follow(double[] times, TwoArmScore score) {
        for (int k = skipUnchanged(times, 0); k < order.length; k = skipUnchanged(times, k + 1)) {
            double time = times[order[k]];
            if (!(fixed.isWithin(gap[order[k]], time) || changeGap(k, time, score)) || !overtake(k, times, score)) {
                return false;
            }
        }
        return true;
    }

    private int skipUnchanged(double[] times, int from) {
        double previous = from == 0 ? -1 : times[order[from - 1]];
        for (int k = from; k < order.length; k++) {
            double time = times[order[k]];
            if (!fixed.isWithin(gap[order[k]], time) || !Times.before(previous, time)) {
                return k;
            }
            previous = time;
        }
        return order.length;
    }

    private boolean changeGap(int k, double time, TwoArmScore score) {
        int patient = order[k];
        int from = fixed.termsBefore[gap[patient]];
        count(k, -1, score);
        gap[patient] = fixed.gapOf(time);
        count(k, 1, score);
        int to = fixed.termsBefore[gap[patient]];
        for (int term = Math.min(from, to); term < Math.max(from, to); term++) {
            score.changeControls(firstTerm + term, to > from ? 1 : -1);
        }
        return fixed.isWithin(gap[patient], time);
    }

    private boolean overtake(int from, double[] times, TwoArmScore score) {
        int patient = order[from];
        for (int k = from; k > 0 && !Times.before(times[order[k - 1]], times[patient]); k--) {
            if (!Times.before(times[patient], times[order[k - 1]])) {
                return false;
            }
            count(k, -1, score);
            count(k - 1, -1, score);
            order[k] = order[k - 1];
            order[k - 1] = patient;
            count(k, 1, score);
            count(k - 1, 1, score);
        }
        return true;
    }

    private void count(int k, int sign, TwoArmScore score) {
        int patient = order[k];
        if (events[patient]) {
            score.count(
                    fixed.controlAtRisk[gap[patient]] + (order.length - k), fixed.treatedAtRisk[gap[patient]], sign);
        }
    }
}
