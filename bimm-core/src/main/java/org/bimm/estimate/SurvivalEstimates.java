package org.bimm.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.bimm.internal.Lazy;
import org.bimm.internal.Stats;
import org.bimm.trial.Arm;

/**
 * What is read from a method's adjusted survival curves, with intervals. Those are from Greenwood's formula where it is right, and
 * otherwise the quantiles of the {@link SurvivalDraws}. A method with neither has estimates alone.
 *
 * <pre>{@code
 * SurvivalEstimates curves = SurvivalEstimates.of(result, settings).orElseThrow();
 * SurvivalEstimates.Interval atOneYear = curves.survival(Arm.CONTROL, 12);
 * }</pre>
 */
public final class SurvivalEstimates {
    private static final int PERIODS = 4;

    private final AdjustedSurvival curves;
    private final Lazy<Optional<SurvivalDraws>> draws;
    private final double level;

    /**
     * An estimate and its limits. What the data do not give is NaN, and a limit that they do not bound is infinite.
     *
     * @param estimate the estimate
     * @param lower its lower limit
     * @param upper its upper limit
     */
    public record Interval(double estimate, double lower, double upper) {}

    /**
     * The hazard ratio over a period: the ratio of the arms' increases in cumulative hazard.
     *
     * @param from when the period starts
     * @param to when it ends
     * @param logHazardRatio the log of the ratio, experimental against control
     */
    public record Period(double from, double to, Interval logHazardRatio) {}

    private SurvivalEstimates(AdjustedSurvival curves, Supplier<Optional<SurvivalDraws>> draws, double level) {
        this.curves = curves;
        this.draws = new Lazy<>(draws);
        this.level = level;
    }

    /** Returns a result's, given the settings that it was made with. There are none if it has no curves. */
    public static Optional<SurvivalEstimates> of(Result result, Settings settings) {
        return result.attachment(AdjustedSurvival.class)
                .map(curves -> new SurvivalEstimates(
                        curves,
                        () -> result.attachment(SurvivalDraws.class).or(() -> byGreenwood(curves, settings)),
                        settings.get(Settings.LEVEL)));
    }

    /** Returns them without draws, so that the only intervals are those from the curves' own standard errors. */
    public static SurvivalEstimates of(AdjustedSurvival curves, double level) {
        return new SurvivalEstimates(curves, Optional::empty, level);
    }

    /** Returns them with these draws. */
    public static SurvivalEstimates of(AdjustedSurvival curves, SurvivalDraws draws, double level) {
        return new SurvivalEstimates(curves, () -> Optional.of(draws), level);
    }

    private static Optional<SurvivalDraws> byGreenwood(AdjustedSurvival curves, Settings settings) {
        return curves.control()
                .greenwood()
                .flatMap(control -> curves.experimental()
                        .greenwood()
                        .map(experimental -> SurvivalDraws.byGreenwood(control, experimental, settings)));
    }

    /** Returns the curves. */
    public AdjustedSurvival curves() {
        return curves;
    }

    /** Returns the draws, if there are any. They are made when they are first needed. */
    public Optional<SurvivalDraws> draws() {
        return draws.get();
    }

    /** Returns the confidence level. */
    public double level() {
        return level;
    }

    /** Returns an arm's survival at a time. An interval from a standard error is on the log scale, as in R's {@code survfit}. */
    public Interval survival(Arm arm, double time) {
        return band(arm, time, curves.curve(arm).survivalAt(time));
    }

    /** Returns the same at a step of the arm's curve. */
    public Interval step(Arm arm, int step) {
        SurvivalCurve curve = curves.curve(arm);
        return band(arm, curve.time(step), curve.survival(step));
    }

    private Interval band(Arm arm, double time, double survival) {
        SurvivalCurve curve = curves.curve(arm);
        if (curve.greenwood().isEmpty() && draws().isPresent()) {
            return percentiles(survival, all -> all.survival(arm, time));
        }
        // Greenwood's formula says nothing of a curve that has reached 0.
        double factor = Math.exp(Stats.criticalValue(level) * curve.standardErrorAt(time) / survival);
        return new Interval(survival, survival / factor, Math.min(1, survival * factor));
    }

    /** Returns the experimental arm's survival at a time, less the control arm's. */
    public Interval difference(double time) {
        double estimate =
                curves.experimental().survivalAt(time) - curves.control().survivalAt(time);
        if (!curves.followsGreenwood()) {
            return percentiles(estimate, all -> differences(arm -> all.survival(arm, time)));
        }
        ToDoubleFunction<SurvivalCurve> error =
                curve -> curve.survivalAt(time) > 0 ? curve.standardErrorAt(time) : Double.NaN;
        return normal(
                estimate,
                Math.hypot(error.applyAsDouble(curves.control()), error.applyAsDouble(curves.experimental())));
    }

    /** Returns an arm's {@linkplain SurvivalCurve#restrictedMean(double) mean survival up to a time}. */
    public Interval restrictedMean(Arm arm, double time) {
        SurvivalCurve curve = curves.curve(arm);
        return curve.greenwood().isPresent()
                ? normal(curve.restrictedMean(time), greenwoodError(arm, time))
                : percentiles(curve.restrictedMean(time), all -> all.restrictedMean(arm, time));
    }

    /** Returns the experimental arm's mean survival up to a time, less the control arm's. */
    public Interval restrictedMeanDifference(double time) {
        double estimate =
                curves.experimental().restrictedMean(time) - curves.control().restrictedMean(time);
        if (curves.followsGreenwood()) {
            return normal(
                    estimate, Math.hypot(greenwoodError(Arm.CONTROL, time), greenwoodError(Arm.EXPERIMENTAL, time)));
        }
        return draws().isEmpty() && time == curves.horizon()
                ? normal(estimate, curves.restrictedMeanDifferenceError())
                : percentiles(estimate, all -> differences(arm -> all.restrictedMean(arm, time)));
    }

    /** Returns an arm's median survival time. */
    public Interval median(Arm arm) {
        return percentiles(curves.curve(arm).median(), all -> all.median(arm));
    }

    /** Returns the experimental arm's median, less the control arm's. */
    public Interval medianDifference() {
        return percentiles(curves.experimental().median() - curves.control().median(), all -> differences(all::median));
    }

    /**
     * Returns the hazard ratio in up to four periods, over which the mean of the two curves falls about equally. The last ends with
     * the shorter curve, or just before a curve reaches 0. There are none without draws.
     */
    public List<Period> hazardRatios() {
        double[] times = Arrays.stream(draws().map(SurvivalDraws::times).orElse(new double[0]))
                .filter(time -> curves.control().survivalAt(time) > 0
                        && curves.experimental().survivalAt(time) > 0)
                .toArray();
        List<Period> periods = new ArrayList<>();
        double from = 0;
        for (int i = 1; i < times.length; i++) {
            boolean last = i == times.length - 1;
            double share = fall(times[i]) / fall(times[times.length - 1]);
            if (last
                    || (share < 1
                            && Math.floor(PERIODS * share)
                                    > Math.floor(PERIODS * fall(from) / fall(times[times.length - 1])))) {
                periods.add(new Period(from, times[i], logHazardRatio(from, times[i])));
                from = times[i];
            }
        }
        return periods;
    }

    /** Returns the log of the ratio of the arms' increases in cumulative hazard between two times. */
    public Interval logHazardRatio(double from, double to) {
        ToDoubleFunction<SurvivalCurve> own =
                curve -> logHazard(from == 0 ? 1 : curve.survivalAt(from), curve.survivalAt(to));
        return percentiles(
                own.applyAsDouble(curves.experimental()) - own.applyAsDouble(curves.control()),
                all -> differences(arm -> {
                    double[] start = all.survival(arm, from);
                    double[] values = all.survival(arm, to);
                    Arrays.setAll(values, k -> logHazard(from == 0 ? 1 : start[k], values[k]));
                    return values;
                }));
    }

    private static double logHazard(double survivalBefore, double survivalAfter) {
        return Math.log(Math.log(survivalBefore / survivalAfter));
    }

    private double fall(double time) {
        return 2 - curves.control().carriedFlat(time) - curves.experimental().carriedFlat(time);
    }

    private double greenwoodError(Arm arm, double time) {
        return Math.sqrt(curves.curve(arm).greenwood().orElseThrow().restrictedMeanVariance(time));
    }

    private Interval normal(double estimate, double error) {
        double half = Stats.criticalValue(level) * error;
        return new Interval(estimate, estimate - half, estimate + half);
    }

    /** A draw whose value is undefined counts against both limits. The grid is coarser than the curve, so a limit may have to move out to the estimate. */
    private Interval percentiles(double estimate, Function<SurvivalDraws, double[]> measure) {
        if (draws().isEmpty() || !Double.isFinite(estimate)) {
            return new Interval(Double.isFinite(estimate) ? estimate : Double.NaN, Double.NaN, Double.NaN);
        }
        double[] values = measure.apply(draws().orElseThrow());
        // NaN sorts last.
        double[] undefinedLast = Stats.sorted(values);
        int known = values.length;
        while (known > 0 && Double.isNaN(undefinedLast[known - 1])) {
            undefinedLast[--known] = Double.POSITIVE_INFINITY;
        }
        double[] undefinedFirst = new double[values.length];
        Arrays.fill(undefinedFirst, 0, values.length - known, Double.NEGATIVE_INFINITY);
        System.arraycopy(undefinedLast, 0, undefinedFirst, values.length - known, known);
        return new Interval(
                estimate,
                Math.min(estimate, Stats.quantile(undefinedFirst, (1 - level) / 2)),
                Math.max(estimate, Stats.quantile(undefinedLast, (1 + level) / 2)));
    }

    private static double[] differences(Function<Arm, double[]> measure) {
        double[] control = measure.apply(Arm.CONTROL);
        double[] values = measure.apply(Arm.EXPERIMENTAL);
        Arrays.setAll(values, k -> values[k] - control[k]);
        return values;
    }
}
