package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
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

    private final double[][] regressors;
    private final boolean[] jumped;
    private final RiskIndex index;

    // At each time of a jump, in order: that time, and the hazard that gives the share who jumped, times the number at
    // risk.
    private final double[] times;
    private final double[] expected;

    /** Takes the rows at risk, and whether each ends in such a jump. */
    Jumps(RiskRows rows, double[] level, int[] atRisk, boolean[] jumped) {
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
        double[] stop = Arrays.stream(atRisk).mapToDouble(row -> rows.stop[row]).toArray();
        index = new RiskIndex(new int[atRisk.length], true);
        index.update(Arrays.stream(atRisk).mapToDouble(row -> rows.start[row]).toArray(), stop, jumped);
        times = new double[index.times()];
        expected = new double[times.length];
        for (int i = 0; i < atRisk.length; i++) {
            if (jumped[i]) {
                times[index.end[i] - 1] = stop[i];
                expected[index.end[i] - 1]++;
            }
        }
        double[] counts = sumsAtRisk(new double[regressors.length]);
        Arrays.setAll(expected, m -> -Math.log1p(-Math.min(NEARLY_ALL, expected[m] / counts[m])) * counts[m]);
        mode = CoefficientMode.of(likelihood());
    }

    /** Returns the number of jumps that were seen. */
    int count() {
        return (int) IntStream.range(0, jumped.length).filter(i -> jumped[i]).count();
    }

    /** Returns a new workspace for the partial likelihood. */
    Likelihood likelihood() {
        Standardised x = Standardised.asGiven(regressors, jumped.length);
        return new CoxLikelihood(index, jumped, jumped.length, x.withIntercept[0], x, true);
    }

    /** Returns Breslow's cumulative baseline hazard under these coefficients, before the first time of a jump and after each. */
    double[] cumulativeHazard(double[] coefficients) {
        double[] sums = sumsAtRisk(coefficients);
        double[] cumulative = new double[times.length + 1];
        for (int m = 0; m < times.length; m++) {
            cumulative[m + 1] = cumulative[m] + expected[m] / sums[m];
        }
        return cumulative;
    }

    /** Returns the first time of a jump at which that hazard, added up from after a time, reaches an amount; +∞ if it never does. */
    double reach(double[] cumulative, double from, double amount) {
        int passed = firstWhere(times.length, m -> Times.before(from, times[m]));
        int m = firstWhere(times.length, each -> each >= passed && cumulative[each + 1] - cumulative[passed] >= amount);
        return m < times.length ? times[m] : Double.POSITIVE_INFINITY;
    }

    private double[] sumsAtRisk(double[] coefficients) {
        double[] predictor = new double[jumped.length];
        Columns.predict(coefficients, regressors, predictor);
        double[] sums = new double[times.length + 1];
        for (int i = 0; i < predictor.length; i++) {
            double risk = Math.exp(predictor[i]);
            sums[index.first[i]] += risk;
            sums[index.end[i]] -= risk;
        }
        for (int m = 1; m < sums.length; m++) {
            sums[m] += sums[m - 1];
        }
        return sums;
    }

    /** Returns the first place at which a test holds that goes on holding, or else the size. */
    private static int firstWhere(int size, IntPredicate test) {
        int low = 0;
        for (int high = size; low < high; ) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
