package org.bimm.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.KaplanMeier;
import org.jspecify.annotations.Nullable;

/** One arm's survival as a method estimates it: a step function, with its median and restricted mean. */
public final class SurvivalCurve {
    private static final int POOLED_POINTS = 200;

    /** A time is well past a curve's end if more than this share of it lies beyond. */
    private static final double MOST_TIME_CARRIED = 0.1;

    /** A restricted mean that far out is still given while no more than this share of it is from beyond the end. */
    private static final double MOST_AREA_CARRIED = 0.05;

    private final double[] times;
    private final Pooled survival;
    private final Pooled area;
    private final double horizon;
    private final double median;
    private final double end;
    private final @Nullable KaplanMeier greenwood;

    /** A quantity at each time, pooled over imputations by Rubin's rules. */
    private static final class Pooled {
        private final double[] mean;
        private final double[] within;
        private final double[] sumOfSquares;
        private final boolean withErrors;
        private final int count;

        Pooled(int times, int count, boolean withErrors) {
            mean = new double[times];
            within = new double[times];
            sumOfSquares = new double[times];
            this.count = count;
            this.withErrors = withErrors;
        }

        /** Takes the imputations in order, by Welford's updates. */
        void add(int imputation, int step, double value, double variance) {
            double gap = value - mean[step];
            mean[step] += gap / (imputation + 1);
            sumOfSquares[step] += gap * (value - mean[step]);
            within[step] += variance / count;
        }

        /** Step −1 is the time before the first. */
        double variance(int step) {
            if (!withErrors) {
                return Double.NaN;
            }
            return step < 0 ? 0 : within[step] + sumOfSquares[step] / Math.max(1, count - 1);
        }
    }

    private SurvivalCurve(
            double[] times, int count, IntFunction<KaplanMeier> curves, double horizon, boolean withErrors) {
        this.times = times;
        this.horizon = horizon;
        survival = new Pooled(times.length, count, withErrors);
        area = new Pooled(times.length, count, withErrors);
        double[] medians = new double[count];
        double[] ends = new double[count];
        KaplanMeier curve = null;
        for (int k = 0; k < count; k++) {
            curve = curves.apply(k);
            for (int i = 0; i < times.length; i++) {
                survival.add(k, i, curve.survival(times[i]), withErrors ? curve.variance(times[i]) : 0);
                area.add(k, i, curve.restrictedMean(times[i]), withErrors ? curve.restrictedMeanVariance(times[i]) : 0);
            }
            medians[k] = curve.median();
            ends[k] = curve.end();
        }
        // A draw whose curve never reaches one half has the largest median; NaN sorts last.
        median = Stats.quantile(Stats.sorted(medians), 0.5);
        end = Stats.quantile(Stats.sorted(ends), 0.5);
        greenwood = withErrors && count == 1 ? curve : null;
    }

    private SurvivalCurve(SurvivalCurve other, double horizon) {
        times = other.times;
        survival = other.survival;
        area = other.area;
        median = other.median;
        end = other.end;
        greenwood = other.greenwood;
        this.horizon = horizon;
    }

    /** Returns one Kaplan-Meier curve. Greenwood's errors are kept only if the caller says that they are valid. */
    public static SurvivalCurve of(KaplanMeier curve, double horizon, boolean withErrors) {
        return new SurvivalCurve(curve.times(), 1, unused -> curve, horizon, withErrors);
    }

    /**
     * Pools the curves of several imputations, at 200 even times up to {@code last} and at the horizon: their mean, with the mean of
     * Greenwood's variances plus the variance between them. The median is the median of theirs.
     */
    public static SurvivalCurve pooled(
            int count, IntFunction<KaplanMeier> curves, double last, double horizon, boolean withErrors) {
        return pooled(count, curves, last, List.of(), horizon, withErrors);
    }

    /** Pools them in the same way, at these times too. */
    public static SurvivalCurve pooled(
            int count,
            IntFunction<KaplanMeier> curves,
            double last,
            List<Double> alsoAt,
            double horizon,
            boolean withErrors) {
        double[] grid = Stream.of(
                        IntStream.rangeClosed(1, POOLED_POINTS).mapToDouble(i -> last * i / POOLED_POINTS),
                        alsoAt.stream().mapToDouble(Double::doubleValue).filter(time -> time < last),
                        DoubleStream.of(horizon).filter(time -> time > 0 && time < last))
                .flatMapToDouble(some -> some)
                .sorted()
                .distinct()
                .toArray();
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
        return survival.mean[step];
    }

    /** Returns survival at a time; NaN past the {@link #end}, unless the curve has reached 0. */
    public double survivalAt(double time) {
        return Times.before(end, time) && carriedFlat(end) > 0 ? Double.NaN : carriedFlat(time);
    }

    /** Returns the standard error of survival from a step on; NaN if the method has no valid one. */
    public double standardError(int step) {
        return Math.sqrt(survival.variance(step));
    }

    /** Returns the median survival time; NaN if the curve does not reach one half. */
    public double median() {
        return median;
    }

    /** Returns the {@linkplain #restrictedMean(double) restricted mean} at the horizon. */
    public double restrictedMean() {
        return restrictedMean(horizon);
    }

    /**
     * Returns the mean survival time up to a time. Past its {@link #end} the curve is carried flat. The mean is NaN where that is
     * for over a tenth of the time, and the patients who were last at risk could add over a twentieth to it.
     */
    public double restrictedMean(double time) {
        // A curve may fall to 0 only because the last patient at risk died, so the level before its end counts.
        double unseen = carriedFlat(end * (1 - 2 * Times.TOLERANCE)) * (time - end);
        if (isWellPastEnd(time) && unseen > MOST_AREA_CARRIED * areaUpTo(end)) {
            return Double.NaN;
        }
        return areaUpTo(time);
    }

    /** Returns the longest follow-up behind the curve. */
    public double end() {
        return end;
    }

    /** Returns whether the restricted mean at this time is missing, or rests on carrying the curve well past its end. */
    public boolean isExtrapolatedTo(double time) {
        return isWellPastEnd(time) && (carriedFlat(time) > 0 || Double.isNaN(restrictedMean(time)));
    }

    double restrictedMeanVariance() {
        if (Double.isNaN(restrictedMean())) {
            return Double.NaN;
        }
        return greenwood != null ? greenwood.restrictedMeanVariance(horizon) : area.variance(stepsBy(horizon) - 1);
    }

    SurvivalCurve withHorizon(double time) {
        return new SurvivalCurve(this, time);
    }

    /** Returns the single Kaplan-Meier curve that this is, if Greenwood's formula is valid for it. */
    Optional<KaplanMeier> greenwood() {
        return Optional.ofNullable(greenwood);
    }

    double standardErrorAt(double time) {
        return standardError(stepsBy(time) - 1);
    }

    double carriedFlat(double time) {
        int steps = stepsBy(time);
        return steps == 0 ? 1 : survival(steps - 1);
    }

    private boolean isWellPastEnd(double time) {
        return end < (1 - MOST_TIME_CARRIED) * time;
    }

    private double areaUpTo(double time) {
        int step = stepsBy(time) - 1;
        return step < 0 ? time : area.mean[step] + survival(step) * (time - times[step]);
    }

    private int stepsBy(double time) {
        int found = Arrays.binarySearch(times, time * (1 + Times.TOLERANCE));
        return found >= 0 ? found + 1 : -found - 1;
    }
}
