package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import java.util.List;

/**
 * Fits the two-arm Cox model to many imputed trials at once, when only control patients' times are imputed. Each trial
 * has one column, called a lane, of the working arrays. The outer loop is over the ranks of the times and the inner
 * loop over the lanes, so that the compiler can vectorise it. A trial with possible ties is fitted separately by a
 * {@link SingleRefit}. It allocates nothing after construction.
 */
final class BatchRefit implements RefitWorker {
    private static final int POWERS = TwoArmScore.POWERS;
    private static final int LANES = 1000;

    /** With fewer lanes than this, a batch is slower than its trials one by one. */
    private static final int FEWEST_LANES = 48;

    private final SingleRefit single;
    private final ScoreTable[] tables;
    private final TwoArmScore score;
    private final double[] withNobody = new double[POWERS];
    private int mostDeaths;
    private int treatedDeaths;

    /** By stratum, then by patient or by rank, and then by lane. */
    private final int[][][] keys;

    // The trials as they were given, by lane, for those that must be fitted alone.
    private final double[][] times;
    private final boolean[][] events;
    private final double[] guesses = new double[LANES];

    private final int[][] places = new int[ScoreTable.GROUP][LANES];
    private final double[] sums = new double[LANES * POWERS];
    private final int[] censored = new int[LANES];
    private final int[] unsure = new int[LANES];
    private int filled;

    BatchRefit(List<ScoreTable> tables, SingleRefit single, int patients, int moving) {
        this.single = single;
        this.tables = tables.toArray(new ScoreTable[0]);
        score = new TwoArmScore(patients);
        keys = new int[tables.size()][][];
        Arrays.setAll(keys, s -> new int[tables.get(s).stratum.slots.length][LANES]);
        times = new double[LANES][moving];
        events = new boolean[LANES][moving];
        for (ScoreTable table : tables) {
            for (int k = 0; k < POWERS; k++) {
                withNobody[k] += table.withNobody[k];
            }
            mostDeaths += table.stratum.fixed.termControl.length + table.stratum.slots.length;
            treatedDeaths += table.stratum.fixed.totalTreatedDeaths;
        }
    }

    @Override
    public int capacity() {
        return LANES;
    }

    @Override
    public void add(double[] time, boolean[] event, double guess, boolean nearby) {
        System.arraycopy(time, 0, times[filled], 0, time.length);
        System.arraycopy(event, 0, events[filled], 0, event.length);
        for (int s = 0; s < tables.length; s++) {
            tables[s].keys.write(time, event, keys[s], filled);
        }
        guesses[filled++] = guess;
    }

    @Override
    public void finish(double[] logHazardRatio, double[] variance, int from) {
        int lanes = filled;
        filled = 0;
        if (lanes >= FEWEST_LANES) {
            run(lanes);
        } else {
            Arrays.fill(unsure, 0, lanes, 1);
        }
        collect(logHazardRatio, variance, from, lanes);
        for (int lane = 0; lane < lanes; lane++) {
            if (Double.isNaN(logHazardRatio[from + lane])) {
                logHazardRatio[from + lane] = single.fit(times[lane], events[lane], guesses[lane]);
                variance[from + lane] = single.variance();
            }
        }
    }

    private void run(int lanes) {
        Arrays.fill(sums, 0, lanes * POWERS, 0);
        Arrays.fill(censored, 0, lanes, 0);
        Arrays.fill(unsure, 0, lanes, 0);
        for (int s = 0; s < tables.length; s++) {
            tables[s].network.sort(keys[s], lanes);
            sum(tables[s], keys[s], lanes);
        }
    }

    private void collect(double[] logHazardRatio, double[] variance, int from, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            logHazardRatio[from + lane] = solve(lane);
            variance[from + lane] = score.variance();
        }
    }

    /** Returns a lane's log hazard ratio; NaN if there is none, or if the order of its times is unsure. */
    private double solve(int lane) {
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

    /**
     * Solves a lane's score equation by summing over its deaths. This is needed when the root is too far from the log
     * hazard ratio at which the tables were built.
     */
    private double solveAfar(int lane) {
        score.clear(score.betterGuess());
        for (int s = 0; s < tables.length; s++) {
            addTerms(tables[s], keys[s], lane);
        }
        score.treatedDeaths = treatedDeaths;
        return score.solve();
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
