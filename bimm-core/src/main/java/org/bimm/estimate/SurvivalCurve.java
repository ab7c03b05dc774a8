package org.bimm.estimate;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.bimm.internal.Stats;
import org.bimm.survival.KaplanMeier;

/** One arm's survival as a method estimates it: a step function, with its median and restricted mean. */
public final class SurvivalCurve {
    private static final int POOLED_POINTS = 200;

    private final double[] times;
    private final double[] survival;
    private final double[] variance;
    private final double median;
    private final double restrictedMean;
    private final double restrictedMeanVariance;
    private final double end;

    private SurvivalCurve(
            double[] times, int count, IntFunction<KaplanMeier> curves, double horizon, boolean withErrors) {
        this.times = times;
        double[][] values = new double[times.length + 1][count];
        double[] within = new double[times.length + 1];
        double[] medians = new double[count];
        double[] ends = new double[count];
        for (int k = 0; k < count; k++) {
            KaplanMeier curve = curves.apply(k);
            for (int i = 0; i < times.length; i++) {
                values[i][k] = curve.survival(times[i]);
                within[i] += curve.variance(times[i]);
            }
            values[times.length][k] = curve.restrictedMean(horizon);
            within[times.length] += curve.restrictedMeanVariance(horizon);
            medians[k] = curve.median();
            ends[k] = curve.end();
        }
        double[] means = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            means[i] = Stats.mean(values[i]);
            within[i] = withErrors ? within[i] / count + (count > 1 ? Stats.variance(values[i]) : 0) : Double.NaN;
        }
        survival = means;
        variance = within;
        restrictedMean = means[times.length];
        restrictedMeanVariance = within[times.length];
        // A draw whose curve never reaches one half has the largest median; NaN sorts last.
        median = Stats.quantile(Stats.sorted(medians), 0.5);
        end = Stats.quantile(Stats.sorted(ends), 0.5);
    }

    /** Returns one Kaplan-Meier curve. Greenwood's errors are kept only if the caller says that they are valid. */
    public static SurvivalCurve of(KaplanMeier curve, double horizon, boolean withErrors) {
        return new SurvivalCurve(curve.times(), 1, unused -> curve, horizon, withErrors);
    }

    /**
     * Pools the curves of several imputations, at 200 even times up to {@code last}: their mean, with the mean of
     * Greenwood's variances plus the variance between them. The median is the median of theirs.
     */
    public static SurvivalCurve pooled(
            int count, IntFunction<KaplanMeier> curves, double last, double horizon, boolean withErrors) {
        double[] grid = new double[POOLED_POINTS];
        Arrays.setAll(grid, i -> last * (i + 1) / POOLED_POINTS);
        return new SurvivalCurve(grid, count, curves, horizon, withErrors);
    }

    /** Returns the number of steps. */
    public int size() {
        return times.length;
    }

    /** Returns the time of a step. */
    public double time(int step) {
        return times[step];
    }

    /** Returns survival from a step on. */
    public double survival(int step) {
        return survival[step];
    }

    /** Returns the standard error of survival from a step on; NaN if the method has no valid one. */
    public double standardError(int step) {
        return Math.sqrt(variance[step]);
    }

    /** Returns the median survival time; NaN if the curve does not reach one half. */
    public double median() {
        return median;
    }

    /** Returns the mean survival time up to the horizon. */
    public double restrictedMean() {
        return restrictedMean;
    }

    /** Returns the longest follow-up behind the curve. Past it the curve is carried flat. */
    public double end() {
        return end;
    }

    double restrictedMeanVariance() {
        return restrictedMeanVariance;
    }
}
