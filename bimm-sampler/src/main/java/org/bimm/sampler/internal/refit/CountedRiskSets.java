package org.bimm.sampler.internal.refit;

import java.util.Arrays;

/**
 * Computes the risk sets by counting, when only control patients' times are imputed. Given their {@link Placement}, the
 * number at risk at each fixed death follows from a running count of the imputed times before it. {@link
 * MergedRiskSets} is the general version.
 */
final class CountedRiskSets implements RiskSets {
    private final FixedPatients fixed;
    private final RiskSets general;
    private final boolean efron;
    /** Where each patient stands in the arrays of times and events. */
    private final int[] slot;

    private final double[] ownTimes;
    private final boolean[] ownEvents;
    private final Placement placed;
    /** For each fixed death, the number of moving patients who left the risk set since the previous one. */
    private final double[] leaving;

    private final RankTracker tracker;

    /** {@code general} is used for a draw whose times {@link Placement#update} cannot order. */
    CountedRiskSets(FixedPatients fixed, int[] slot, boolean efron, RiskSets general) {
        this.fixed = fixed;
        this.slot = slot;
        this.efron = efron;
        this.general = general;
        ownTimes = new double[slot.length];
        ownEvents = new boolean[slot.length];
        placed = new Placement(fixed, slot.length, efron);
        leaving = new double[fixed.termControl.length + 1];
        tracker = new RankTracker(fixed, placed.gap, placed.sort.order);
    }

    @Override
    public void addTerms(double[] times, boolean[] allEvents, TwoArmScore score) {
        boolean[] events = own(allEvents);
        if (!placed.update(own(times), events)) {
            general.addTerms(times, allEvents, score);
            return;
        }
        int start = score.terms;
        tracker.start(events, start);
        addFixedDeaths(score);
        addMovingDeaths(score);
        for (int k = 0; k < placed.ties; k++) {
            shareTie(placed.tiedKnots[k], start, score);
        }
    }

    @Override
    public boolean follow(double[] times, TwoArmScore score) {
        return placed.untied && tracker.follow(own(times), score);
    }

    private double[] own(double[] times) {
        for (int i = 0; i < slot.length && slot.length < times.length; i++) {
            ownTimes[i] = times[slot[i]];
        }
        return slot.length < times.length ? ownTimes : times;
    }

    private boolean[] own(boolean[] events) {
        for (int i = 0; i < slot.length && slot.length < events.length; i++) {
            ownEvents[i] = events[slot[i]];
        }
        return slot.length < events.length ? ownEvents : events;
    }

    private void addFixedDeaths(TwoArmScore score) {
        Arrays.fill(leaving, 0);
        for (int gap : placed.gap) {
            leaving[fixed.termsBefore[gap]]++;
        }
        double[] control = score.control;
        double[] base = fixed.termControl;
        int at = score.terms;
        System.arraycopy(fixed.termTreated, 0, score.treated, at, base.length);
        double moving = slot.length;
        for (int e = 0; e < base.length; e++) {
            moving -= leaving[e];
            control[at + e] = base[e] + moving;
        }
        score.terms += base.length;
        score.treatedDeaths += fixed.totalTreatedDeaths;
    }

    private void addMovingDeaths(TwoArmScore score) {
        int at = score.terms;
        for (int k = 0; k < placed.deaths; k++) {
            int i = placed.dying[k];
            score.control[at + k] = fixed.controlAtRisk[placed.gap[i]] + placed.atRisk[placed.sort.rank[i]];
            score.treated[at + k] = fixed.treatedAtRisk[placed.gap[i]];
        }
        score.terms += placed.deaths;
    }

    /** Recomputes the risk sets at one knot, including the imputed deaths that are tied with it. */
    private void shareTie(int knot, int start, TwoArmScore score) {
        int from = start + fixed.termsBefore[knot];
        int moving = placed.tiedAt[knot];
        double control = score.control[from] + moving;
        double treated = score.treated[from];
        int tied = fixed.deathsAt(knot) + moving;
        for (int step = 0; step < tied; step++) {
            int at = step < fixed.deathsAt(knot) ? from + step : score.terms++;
            double gone = efron ? (double) step / tied : 0;
            score.control[at] = control - gone * (fixed.controlDeaths[knot] + moving);
            score.treated[at] = treated - gone * fixed.treatedDeaths[knot];
        }
    }
}
