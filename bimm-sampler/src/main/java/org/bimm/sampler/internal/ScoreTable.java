package org.bimm.sampler.internal;

/**
 * The sums of {@link TwoArmScore} at one guess, without a pass over the fixed deaths.
 *
 * <p>If the k-th earliest of M moving patients is at risk at a death, so are all later ones. That death's term f(m), with
 * m of them at risk, therefore telescopes: it is f(0) plus f(M − k) − f(M − k − 1) for each k at risk. Summed over the
 * deaths, each patient adds an amount that depends only on their rank and on how many deaths they outlive.
 */
final class ScoreTable {
    private static final int POWERS = TwoArmScore.POWERS;
    /** Beyond this the table outgrows the processor's cache. */
    private static final long MOST_ENTRIES = 100_000;
    /** Building it costs about as much as this many fits per moving patient save. */
    private static final int FITS_PER_PATIENT = 10;

    private final FixedPatients fixed;
    private final double ratio;
    private final int width;
    private final double[] withNobody = new double[POWERS];
    private final double[] table;
    private final int[] entries;
    private final double[] imbalance;

    ScoreTable(FixedPatients fixed, int count, double ratio) {
        this.fixed = fixed;
        this.ratio = ratio;
        entries = new int[count];
        imbalance = new double[count];
        width = fixed.termControl.length + 1;
        table = new double[count * width * POWERS];
        double[] fewer = new double[width * POWERS];
        double[] more = new double[fewer.length];
        accumulate(0, fewer);
        System.arraycopy(fewer, fewer.length - POWERS, withNobody, 0, POWERS);
        for (int rank = count - 1; rank >= 0; rank--) {
            accumulate(count - rank, more);
            for (int i = 0; i < more.length; i++) {
                table[rank * more.length + i] = more[i] - fewer[i];
            }
            System.arraycopy(more, 0, fewer, 0, more.length);
        }
    }

    static boolean pays(FixedPatients fixed, int count, int fits) {
        return count * (fixed.termControl.length + 1L) <= MOST_ENTRIES && fits >= FITS_PER_PATIENT * count;
    }

    /** Adds the stratum's sums, for patients of whom none dies in a tie with a fixed death. */
    void addTo(double[] sums, Placement placed) {
        // Finding all the entries first lets the processor fetch many at once.
        for (int i = 0; i < entries.length; i++) {
            entries[i] = (placed.sort.rank[i] * width + fixed.termsBefore[placed.gap[i]]) * POWERS;
        }
        findImbalance(placed);
        addFixedDeaths(sums);
        addMovingDeaths(sums, placed.deaths);
    }

    /** Adds what one patient of this rank and gap adds through the fixed deaths, or with sign −1 takes it away. */
    void count(double[] sums, int rank, int gap, int sign) {
        int at = (rank * width + fixed.termsBefore[gap]) * POWERS;
        for (int k = 0; k < POWERS; k++) {
            sums[k] += sign * table[at + k];
        }
    }

    private void accumulate(int moving, double[] running) {
        for (int e = 0; e < width - 1; e++) {
            double u = TwoArmScore.imbalance(fixed.termControl[e] + moving, fixed.termTreated[e], ratio);
            double power = 1;
            for (int k = 0; k < POWERS; k++) {
                power *= u;
                running[(e + 1) * POWERS + k] = running[e * POWERS + k] + power;
            }
        }
    }

    private void addFixedDeaths(double[] sums) {
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double s4 = 0;
        double s5 = 0;
        double s6 = 0;
        double s7 = 0;
        double s8 = 0;
        for (int at : entries) {
            s8 += table[at + 7];
            s1 += table[at];
            s2 += table[at + 1];
            s3 += table[at + 2];
            s4 += table[at + 3];
            s5 += table[at + 4];
            s6 += table[at + 5];
            s7 += table[at + 6];
        }
        add(sums, 0, s1, s2, s3, s4);
        add(sums, 4, s5, s6, s7, s8);
        for (int k = 0; k < POWERS; k++) {
            sums[k] += withNobody[k];
        }
    }

    private void findImbalance(Placement placed) {
        for (int k = 0; k < placed.deaths; k++) {
            int i = placed.dying[k];
            int gap = placed.gap[i];
            imbalance[k] = TwoArmScore.imbalance(
                    fixed.controlAtRisk[gap] + placed.atRisk[placed.sort.rank[i]], fixed.treatedAtRisk[gap], ratio);
        }
    }

    private void addMovingDeaths(double[] sums, int deaths) {
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double s4 = 0;
        double s5 = 0;
        double s6 = 0;
        double s7 = 0;
        double s8 = 0;
        for (int k = 0; k < deaths; k++) {
            double u = imbalance[k];
            double u2 = u * u;
            double u3 = u2 * u;
            double u4 = u2 * u2;
            s1 += u;
            s2 += u2;
            s3 += u3;
            s4 += u4;
            s5 += u4 * u;
            s6 += u4 * u2;
            s7 += u4 * u3;
            s8 += u4 * u4;
        }
        add(sums, 0, s1, s2, s3, s4);
        add(sums, 4, s5, s6, s7, s8);
    }

    private static void add(double[] sums, int at, double a, double b, double c, double d) {
        sums[at] += a;
        sums[at + 1] += b;
        sums[at + 2] += c;
        sums[at + 3] += d;
    }
}
