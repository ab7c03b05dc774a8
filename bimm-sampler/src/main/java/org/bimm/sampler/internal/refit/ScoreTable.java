package org.bimm.sampler.internal.refit;

import java.util.ArrayList;
import java.util.List;
import org.bimm.sampler.internal.sort.SortingNetwork;

/**
 * A lookup table that gives one stratum's power sums for {@link TwoArmScore}, at one log hazard ratio, without a loop
 * over the deaths. Immutable, and shared by all threads.
 *
 * <p>Let f(m) be a fixed death's term when m of the M moving patients are at risk. Those at risk are always the m with
 * the latest times, so f(m) is a telescoping sum: f(0), plus f(M − k) − f(M − k − 1) for each patient at risk, where k
 * is that patient's rank from 0. Each moving patient therefore adds an amount that depends only on their rank, on the
 * number of knots before their time, and on whether they die. The table holds those amounts.
 */
final class ScoreTable {
    /** Ranks that are added in one pass. */
    static final int GROUP = 4;

    private static final int POWERS = TwoArmScore.POWERS;
    /** The most entries (ranks times knots) over all strata, which take 32 MB. */
    private static final long MOST_ENTRIES = 250_000;
    /** The most moving patients. Each takes 13 kB in every thread's batch, however few the knots. */
    private static final int MOST_MOVING = 1000;
    /** The table repays the cost of building it after about this many fits per knot. */
    private static final int FITS_PER_KNOT = 4;

    final Stratum stratum;
    final double guess;
    final TimeKeys keys;
    final SortingNetwork network;
    /** The sums with no moving patient at risk. */
    final double[] withNobody = new double[POWERS];

    private final FixedPatients fixed;
    private final double ratio;
    /** By rank, up to a whole group; then by the place that {@link TimeKeys} gives; then by power. */
    private final double[][] rows;

    private ScoreTable(Stratum stratum, double[] limits, double guess) {
        this.stratum = stratum;
        this.guess = guess;
        fixed = stratum.fixed;
        ratio = Math.exp(guess);
        int count = stratum.slots.length;
        keys = new TimeKeys(fixed, stratum.slots, limits);
        network = new SortingNetwork(count);
        rows = new double[(count + GROUP - 1) / GROUP * GROUP][2 * (fixed.knots + 1) * POWERS];
        double[] fewer = new double[(fixed.termControl.length + 1) * POWERS];
        double[] more = new double[fewer.length];
        accumulate(0, fewer);
        System.arraycopy(fewer, fewer.length - POWERS, withNobody, 0, POWERS);
        for (int rank = count - 1; rank >= 0; rank--) {
            accumulate(count - rank, more);
            fill(rows[rank], count - rank, fewer, more);
            System.arraycopy(more, 0, fewer, 0, more.length);
        }
    }

    /** Returns a table for each stratum, or none where they do not apply or would not pay for this many fits. */
    static List<ScoreTable> of(List<Stratum> strata, double[] limits, double guess, long fits) {
        long entries = 0;
        for (Stratum stratum : strata) {
            FixedPatients fixed = stratum.fixed;
            if (!stratum.movesControlsAlone() || fixed.knots == 0 || !(fixed.high[fixed.knots - 1] > 1e-100)) {
                return List.of();
            }
            long columns = Math.max(fixed.knots, fixed.termControl.length);
            entries += (stratum.slots.length + GROUP) * columns + TimeKeys.COST_IN_ENTRIES;
        }
        List<ScoreTable> tables = new ArrayList<>();
        int moving = limits.length;
        if (moving <= MOST_MOVING && entries <= MOST_ENTRIES && fits >= FITS_PER_KNOT * entries / (moving + 1)) {
            for (Stratum stratum : strata) {
                tables.add(new ScoreTable(stratum, limits, guess));
            }
        }
        return tables;
    }

    /** Adds a group of ranks, from this one on, to each lane's sums. Ranks past the last add nothing. */
    void add(int rank, int[][] places, double[] sums, int lanes) {
        double[] a = rows[rank];
        double[] b = rows[rank + 1];
        double[] c = rows[rank + 2];
        double[] d = rows[rank + 3];
        int[] inA = places[0];
        int[] inB = places[1];
        int[] inC = places[2];
        int[] inD = places[3];
        for (int lane = 0; lane < lanes; lane++) {
            int i = inA[lane] * POWERS;
            int j = inB[lane] * POWERS;
            int k = inC[lane] * POWERS;
            int l = inD[lane] * POWERS;
            int at = lane * POWERS;
            // With the last power first, the compiler drops the other bounds checks.
            sums[at + 7] += (a[i + 7] + b[j + 7]) + (c[k + 7] + d[l + 7]);
            sums[at] += (a[i] + b[j]) + (c[k] + d[l]);
            sums[at + 1] += (a[i + 1] + b[j + 1]) + (c[k + 1] + d[l + 1]);
            sums[at + 2] += (a[i + 2] + b[j + 2]) + (c[k + 2] + d[l + 2]);
            sums[at + 3] += (a[i + 3] + b[j + 3]) + (c[k + 3] + d[l + 3]);
            sums[at + 4] += (a[i + 4] + b[j + 4]) + (c[k + 4] + d[l + 4]);
            sums[at + 5] += (a[i + 5] + b[j + 5]) + (c[k + 5] + d[l + 5]);
            sums[at + 6] += (a[i + 6] + b[j + 6]) + (c[k + 6] + d[l + 6]);
        }
    }

    /** Sums the fixed deaths' terms up to each one, with this many moving patients at risk throughout. */
    private void accumulate(int moving, double[] running) {
        for (int e = 0; e < fixed.termControl.length; e++) {
            double u = TwoArmScore.imbalance(fixed.termControl[e] + moving, fixed.termTreated[e], ratio);
            double power = 1;
            for (int k = 0; k < POWERS; k++) {
                power *= u;
                running[(e + 1) * POWERS + k] = running[e * POWERS + k] + power;
            }
        }
    }

    private void fill(double[] row, int moving, double[] fewer, double[] more) {
        for (int gap = 0; gap <= fixed.knots; gap++) {
            int before = fixed.termsBefore[gap] * POWERS;
            int at = 2 * gap * POWERS;
            double u = TwoArmScore.imbalance(fixed.controlAtRisk[gap] + moving, fixed.treatedAtRisk[gap], ratio);
            double power = 1;
            for (int k = 0; k < POWERS; k++) {
                power *= u;
                double ifCensored = more[before + k] - fewer[before + k];
                row[at + k] = ifCensored + power;
                row[at + POWERS + k] = ifCensored;
            }
        }
    }
}
