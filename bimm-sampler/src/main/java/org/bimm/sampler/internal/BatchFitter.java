package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.List;

/**
 * Imputes and refits many draws at once, each in its own lane, where only control patients move. It goes patient by
 * patient and not draw by draw, so that its loops are long, have no branch, and stay in the processor's nearest cache. A
 * draw that it cannot be sure of is left to {@link DrawFitter}. Each instance serves one thread, and allocates nothing
 * after construction.
 */
final class BatchFitter {
    private static final int POWERS = TwoArmScore.POWERS;

    private final Imputation plan;
    private final DrawFitter single;
    private final ScoreTable[] tables;
    private final BatchImputer imputer;
    private final TwoArmScore score;
    private final double[] withNobody = new double[POWERS];
    private int mostDeaths;
    private int treatedDeaths;

    /** By stratum, then by patient or by rank, and then by lane. */
    private final int[][][] keys;

    private final double[][] extra;
    private final int[][] places;
    private final double[] times;
    private final double[] sums;
    private final int[] censored;
    private final int[] unsure;

    BatchFitter(Imputation plan, DrawFitter single, List<ScoreTable> tables, int capacity) {
        this.plan = plan;
        this.single = single;
        this.tables = tables.toArray(new ScoreTable[0]);
        imputer = new BatchImputer(single.controlImputer(), capacity);
        score = new TwoArmScore(plan.trial.size());
        keys = new int[tables.size()][][];
        for (int s = 0; s < keys.length; s++) {
            keys[s] = new int[tables.get(s).stratum.slots.length][capacity];
        }
        extra = new double[plan.completes ? plan.moving.length : 0][capacity];
        places = new int[ScoreTable.GROUP][capacity];
        times = new double[capacity];
        sums = new double[capacity * POWERS];
        censored = new int[capacity];
        unsure = new int[capacity];
        for (ScoreTable table : tables) {
            for (int k = 0; k < POWERS; k++) {
                withNobody[k] += table.withNobody[k];
            }
            mostDeaths += table.stratum.fixed.termControl.length + table.stratum.slots.length;
            treatedDeaths += table.stratum.fixed.totalTreatedDeaths;
        }
    }

    /** Puts a draw into a lane, to be imputed with this log hazard ratio where everyone switched. */
    void load(int lane, double[][][] hazards, int draw, double logHazardRatio) {
        single.load(hazards, draw);
        single.tie(logHazardRatio);
        unsure[lane] = imputer.load(lane) ? 0 : 1;
        for (int slot = 0; slot < extra.length; slot++) {
            extra[slot][lane] = single.extra[slot];
        }
    }

    /** Gives a lane's draw back to the single fitter, with the random numbers that it had. */
    void unload(int lane, double[][][] hazards, int draw) {
        single.loadHazards(hazards, draw);
        for (int slot = 0; slot < extra.length; slot++) {
            single.extra[slot] = extra[slot][lane];
        }
    }

    /** Imputes, and sums the score, in this many lanes. */
    void run(int lanes) {
        Arrays.fill(sums, 0, lanes * POWERS, 0);
        Arrays.fill(censored, 0, lanes, 0);
        for (int s = 0; s < tables.length; s++) {
            impute(tables[s], keys[s], lanes);
            tables[s].network.sort(keys[s], lanes);
            sum(tables[s], keys[s], lanes);
        }
    }

    /** Returns a lane's log hazard ratio; NaN if there is none, or if the order of its times is unsure. */
    double solve(int lane) {
        if (unsure[lane] != 0) {
            return Double.NaN;
        }
        score.clear(tables[0].guess);
        for (int k = 0; k < POWERS; k++) {
            score.powers[k] = withNobody[k] + sums[lane * POWERS + k];
        }
        score.terms = mostDeaths - censored[lane];
        score.treatedDeaths = treatedDeaths;
        double estimate = score.solveNearby();
        return Double.isNaN(estimate) ? solveAfar(lane) : estimate;
    }

    /** Passes over the deaths, for a root that is too far from the guess of the tables. */
    private double solveAfar(int lane) {
        score.clear(tables[0].guess);
        for (int s = 0; s < tables.length; s++) {
            addTerms(tables[s], keys[s], lane);
        }
        score.treatedDeaths = treatedDeaths;
        return score.solve();
    }

    /** Returns the model-based variance of the lane last solved. */
    double variance() {
        return score.variance();
    }

    private void impute(ScoreTable table, int[][] rows, int lanes) {
        int[] slots = table.stratum.slots;
        for (int i = 0; i < slots.length; i++) {
            int slot = slots[i];
            boolean dies = plan.observedEvents[plan.moving[slot]];
            imputer.impute(slot, plan.completes && !dies ? extra[slot] : null, times, lanes);
            if (plan.completes) {
                table.keys.writeCensored(i, times, Completion.limit(plan, slot), rows[i], lanes);
            } else {
                table.keys.write(i, times, dies, rows[i], lanes);
            }
        }
    }

    private void sum(ScoreTable table, int[][] rows, int lanes) {
        int count = table.stratum.slots.length;
        for (int first = 0; first < count; first += ScoreTable.GROUP) {
            for (int rank = first; rank < first + ScoreTable.GROUP; rank++) {
                table.keys.place(rows[Math.min(rank, count - 1)], places[rank - first], unsure, lanes);
            }
            table.add(first, places, sums, lanes);
        }
        for (int rank = 0; rank < count; rank++) {
            countCensored(rows[rank], lanes);
            if (rank > 0) {
                TimeKeys.markTies(rows[rank - 1], rows[rank], table.stratum.efron, unsure, lanes);
            }
        }
    }

    private void addTerms(ScoreTable table, int[][] rows, int lane) {
        FixedPatients fixed = table.stratum.fixed;
        int term = 0;
        for (int rank = 0; rank <= rows.length; rank++) {
            int gap = rank < rows.length ? table.keys.gapOf(rows[rank][lane]) : fixed.knots;
            for (; term < fixed.termsBefore[gap]; term++) {
                score.add(fixed.termControl[term] + (rows.length - rank), fixed.termTreated[term]);
            }
            if (rank < rows.length && (rows[rank][lane] & 1) == 0) {
                score.add(fixed.controlAtRisk[gap] + (rows.length - rank), fixed.treatedAtRisk[gap]);
            }
        }
    }

    private void countCensored(int[] row, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            censored[lane] += row[lane] & 1;
        }
    }
}
