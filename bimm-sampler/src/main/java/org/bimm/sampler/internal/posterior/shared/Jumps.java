package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.RiskIndex;
import org.bimm.survival.internal.Standardised;

/**
 * A Cox model of a confounder's jumps to one level, among the patients who are at another. Its regressors are 1 after a switch, and then
 * those of the hazard of death. Jumps happen only at the times since progression at which some were seen. Immutable.
 */
final class Jumps {
    /** A time at which everyone at risk jumped is taken to have this chance, so that its hazard is finite. */
    private static final double NEARLY_ALL = 0.99;

    /** The level's values of the confounder's columns. */
    final double[] level;

    final Newton mode;

    private final int[] atRisk;
    private final double[][] regressors;
    private final boolean[] jumped;
    private final RiskIndex index;

    // At each time of a jump: that time, the number who jumped, and the total hazard that gives that number.
    private final double[] times;
    private final int[] counts;
    private final double[] expected;

    /** The places of the times at which several jumped. */
    private final int[] tied;

    /** Takes the rows at risk in order, when each stops being so, and whether it ends in such a jump. */
    Jumps(RiskRows rows, double[] level, int[] atRisk, double[] stop, boolean[] jumped) {
        this.atRisk = atRisk;
        this.level = level;
        this.jumped = jumped;
        regressors = new double[1 + rows.columns.size()][];
        regressors[0] =
                Arrays.stream(atRisk).mapToDouble(row -> rows.switched[row]).toArray();
        for (int j = 1; j < regressors.length; j++) {
            double[] column = rows.columns.get(j - 1);
            regressors[j] =
                    Arrays.stream(atRisk).mapToDouble(row -> column[row]).toArray();
        }
        index = new RiskIndex(new int[atRisk.length], true);
        index.update(Arrays.stream(atRisk).mapToDouble(row -> rows.start[row]).toArray(), stop, jumped);
        times = new double[index.times()];
        counts = new int[times.length];
        expected = new double[times.length];
        for (int i = 0; i < atRisk.length; i++) {
            if (jumped[i]) {
                times[index.end[i] - 1] = stop[i];
                counts[index.end[i] - 1]++;
            }
        }
        double[] sizes = sumsAtRisk(risks(new double[regressors.length]));
        Arrays.setAll(expected, m -> -Math.log1p(-Math.min(NEARLY_ALL, counts[m] / sizes[m])) * sizes[m]);
        tied = IntStream.range(0, times.length).filter(m -> counts[m] > 1).toArray();
        mode = CoefficientMode.of(likelihood());
        double[] fitted = risks(IntStream.range(0, regressors.length)
                .mapToDouble(mode::coefficient)
                .toArray());
        for (int m : tied) {
            expected[m] = hazardOf(
                    counts[m],
                    IntStream.range(0, fitted.length)
                            .filter(i -> index.first[i] <= m && m < index.end[i])
                            .mapToDouble(i -> fitted[i])
                            .toArray());
        }
    }

    /**
     * Returns the total hazard under which so many of the patients with these risks are expected to jump at once. Their share alone would
     * give too little where risks differ, since nobody can jump twice. Newton's method approaches it from below.
     */
    private static double hazardOf(int count, double[] risks) {
        double target = Math.min(count, NEARLY_ALL * risks.length);
        double hazard = 0;
        for (double missing = target; missing > 1e-6 * target; ) {
            double slope = 0;
            missing = target;
            for (double risk : risks) {
                double stays = Math.exp(-hazard * risk);
                missing -= 1 - stays;
                slope += risk * stays;
            }
            hazard += missing / slope;
        }
        return hazard * Stats.sum(risks);
    }

    /** Returns the number of jumps that were seen. */
    int count() {
        return Arrays.stream(counts).sum();
    }

    /** Returns a new workspace for the partial likelihood. */
    Likelihood likelihood() {
        Standardised x = Standardised.asGiven(regressors, jumped.length);
        return new CoxLikelihood(index, jumped, jumped.length, x.withIntercept[0], x, true);
    }

    /** Returns the number of coefficients. */
    int dimension() {
        return regressors.length;
    }

    /** Returns the log of that likelihood, without the derivatives that take most of its time. */
    double logLikelihood(double[] coefficients) {
        double[] risks = risks(coefficients);
        double[] sums = sumsAtRisk(risks);
        double[] leaving = new double[times.length];
        int[] left = new int[times.length];
        for (int i = 0; i < risks.length; i++) {
            if (jumped[i]) {
                leaving[index.end[i] - 1] += risks[i];
            }
        }
        double value = 0;
        for (int i = 0; i < risks.length; i++) {
            if (jumped[i]) {
                int m = index.end[i] - 1;
                value += Math.log(risks[i] / (sums[m] - leaving[m] * left[m]++ / counts[m]));
            }
        }
        return value;
    }

    /** Returns Breslow's cumulative baseline hazard under these coefficients, before the first time of a jump and after each. */
    double[] cumulativeHazard(double[] coefficients) {
        double[] sums = sumsAtRisk(risks(coefficients));
        double[] cumulative = new double[times.length + 1];
        for (int m = 0; m < times.length; m++) {
            cumulative[m + 1] = cumulative[m] + expected[m] / sums[m];
        }
        return cumulative;
    }

    /** Returns the first time of a jump at which that hazard, added up from after a time, reaches an amount; +∞ if it never does. */
    double reach(double[] cumulative, double from, double amount) {
        int passed = timesUpTo(from);
        double target = cumulative[passed] + amount;
        if (passed == times.length || !(cumulative[times.length] >= target)) {
            return Double.POSITIVE_INFINITY;
        }
        int found = Arrays.binarySearch(cumulative, passed + 1, cumulative.length, target);
        return times[(found < 0 ? -found - 1 : found) - 1];
    }

    /**
     * Returns the expected number of jumps in each stretch, with the baseline multiplied by a factor. A lone jump is shared among those at
     * risk in proportion to their risks. Where several jumped at once, each patient has the chance that their hazard gives.
     */
    double[] expectedIn(List<ConfounderProcess.Stretch> stretches, double[] coefficients, double factor) {
        double[] risks = risks(coefficients);
        double[] sums = sumsAtRisk(risks);
        double[] lone = new double[times.length + 1];
        for (int m = 0; m < times.length; m++) {
            lone[m + 1] = lone[m] + (counts[m] == 1 ? 1 / sums[m] : 0);
        }
        double[] all = new double[stretches.size()];
        for (int s = 0; s < all.length; s++) {
            int i = Arrays.binarySearch(atRisk, stretches.get(s).row());
            int from = timesUpTo(stretches.get(s).from());
            int to = i < 0
                    ? from
                    : Math.min(index.end[i], timesUpTo(stretches.get(s).to()));
            if (from < to) {
                all[s] = factor * risks[i] * (lone[to] - lone[from]);
                int found = Arrays.binarySearch(tied, from);
                for (int k = found < 0 ? -found - 1 : found; k < tied.length && tied[k] < to; k++) {
                    all[s] += 1 - Math.exp(-factor * risks[i] * expected[tied[k]] / sums[tied[k]]);
                }
            }
        }
        return all;
    }

    /** Returns how many times of a jump are before this one, or tied with it. */
    private int timesUpTo(double time) {
        int before = Times.countBefore(times, time);
        return before < times.length && !Times.before(time, times[before]) ? before + 1 : before;
    }

    private double[] risks(double[] coefficients) {
        double[] risks = new double[jumped.length];
        Columns.predict(coefficients, regressors, risks);
        for (int i = 0; i < risks.length; i++) {
            risks[i] = Math.exp(risks[i]);
        }
        return risks;
    }

    /** Sums from the last time backwards, so that the small late risk sets keep their precision. */
    private double[] sumsAtRisk(double[] risks) {
        double[] sums = new double[times.length];
        for (int i = 0; i < risks.length; i++) {
            if (index.first[i] < index.end[i]) {
                sums[index.end[i] - 1] += risks[i];
                if (index.first[i] > 0) {
                    sums[index.first[i] - 1] -= risks[i];
                }
            }
        }
        for (int m = sums.length - 2; m >= 0; m--) {
            sums[m] += sums[m + 1];
        }
        return sums;
    }
}
