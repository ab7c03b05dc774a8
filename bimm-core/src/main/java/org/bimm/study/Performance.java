package org.bimm.study;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Reasons;
import org.bimm.simulate.TrueCurves;

/**
 * How one method did in one cell, by the measures of Morris, White and Crowther (2019), over the replicates that gave an
 * estimate. Unless its name says log, a measure is on the hazard ratio's scale, where a standard error is HR × se(log HR).
 *
 * <p>Measures of intervals are over the replicates that gave one, and measures of standard errors likewise. One extreme
 * replicate can dominate a mean on this scale, so there are medians too.
 */
public final class Performance {
    private final Cell cell;
    private final String method;
    private final double truth;
    private final double trueControlMean;
    private final Map<CurveEstimand, CurveScore> curves = new EnumMap<>(CurveEstimand.class);
    private final double[] controlMeans;
    private final List<Outcome> outcomes;
    private final List<Estimate> estimates;
    private final List<Estimate> intervals;

    Performance(Cell cell, String method, double truth, TrueCurves trueCurves, List<Scored> scored) {
        this.cell = cell;
        this.method = method;
        this.truth = truth;
        trueControlMean = trueCurves.controlMean();
        for (CurveEstimand estimand : CurveEstimand.values()) {
            curves.put(
                    estimand,
                    CurveScore.of(
                            estimand.truth(trueCurves),
                            scored.stream().map(each -> each.curve(estimand)).toList()));
        }
        controlMeans = scored.stream()
                .mapToDouble(Scored::controlMean)
                .filter(Double::isFinite)
                .toArray();
        outcomes = scored.stream().map(Scored::outcome).toList();
        estimates = outcomes.stream()
                .flatMap(outcome -> outcome.estimate().stream())
                .toList();
        intervals = estimates.stream().filter(Performance::hasInterval).toList();
    }

    /** Returns the scenario and rate of switching. */
    public Cell cell() {
        return cell;
    }

    /** Returns the method's name. */
    public String method() {
        return method;
    }

    /** Returns the true hazard ratio. */
    public double trueHazardRatio() {
        return truth;
    }

    /** Returns the number of replicates, failed ones included. */
    public int replicates() {
        return outcomes.size();
    }

    /** Returns how many gave no estimate. */
    public int failed() {
        return outcomes.size() - estimates.size();
    }

    /** Returns the reasons for those, counted, the commonest first. */
    public Map<String, Integer> failures() {
        return Reasons.count(
                outcomes.stream().flatMap(outcome -> outcome.reason().stream()).toList());
    }

    /** Returns how many came with a warning. */
    public int warned() {
        return (int) outcomes.stream().filter(outcome -> outcome.warnings() > 0).count();
    }

    /** Returns how many estimates have no interval, or an unbounded one. The mean {@link #width} leaves them out. */
    public int withoutFiniteInterval() {
        return (int) estimates.stream().filter(e -> !isBounded(e)).count();
    }

    /** Returns the mean estimate less the truth. */
    public Measure bias() {
        return Measure.mean(each(e -> e.hazardRatio() - truth));
    }

    /** Returns the median estimate less the truth. */
    public Measure medianBias() {
        return Measure.median(each(e -> e.hazardRatio() - truth));
    }

    /** Returns the mean estimate less the truth, on the log scale. */
    public Measure logBias() {
        return Measure.mean(each(e -> e.logHazardRatio() - Math.log(truth)));
    }

    /** Returns the standard deviation of the estimates. */
    public Measure empiricalSe() {
        return Measure.sd(each(Estimate::hazardRatio));
    }

    /** Returns the root mean square of the reported standard errors. */
    public Measure modelSe() {
        Measure variance = Measure.mean(each(e -> Math.pow(finiteError(e), 2)));
        double root = Math.sqrt(variance.value());
        return new Measure(root, variance.error() / (2 * root));
    }

    /** Returns the median of the reported standard errors, infinite ones included. */
    public Measure medianSe() {
        return Measure.median(each(Performance::error));
    }

    /** Returns the median distance of the estimates from the truth. */
    public Measure medianAbsoluteError() {
        return Measure.median(each(e -> Math.abs(e.hazardRatio() - truth)));
    }

    /** Returns the mean squared error. */
    public Measure mse() {
        return Measure.mean(each(e -> Math.pow(e.hazardRatio() - truth, 2)));
    }

    /** Returns the share of intervals that hold the truth. */
    public Measure coverage() {
        return shareOfIntervals(this::covers);
    }

    /** Returns the share of intervals that exclude 1. */
    public Measure rejection() {
        return shareOfIntervals(Performance::rejects);
    }

    /** Returns the share of intervals that have a limit of 0 or infinity. */
    public Measure unbounded() {
        return shareOfIntervals(e -> !isBounded(e));
    }

    /** Returns the mean width of the bounded intervals. */
    public Measure width() {
        return Measure.mean(each(Performance::boundedWidth));
    }

    /** Returns the median width of the intervals, unbounded ones included. */
    public Measure medianWidth() {
        return Measure.median(each(Performance::width));
    }

    /** Returns the median of log(upper limit / lower limit), unbounded intervals included. */
    public Measure medianLogWidth() {
        return Measure.median(each(e -> hasInterval(e) ? e.logUpper() - e.logLower() : Double.NaN));
    }

    /** Returns the mean lower limit of the bounded intervals, which with {@link #width} places the average one. */
    public Measure lowerLimit() {
        return Measure.mean(each(e -> isBounded(e) ? e.lower() : Double.NaN));
    }

    /** Returns what the paper's tables call SE: the mean reported standard error. */
    public Measure paperSe() {
        return Measure.mean(each(Performance::finiteError));
    }

    /** Returns what the paper's tables call MSE: the mean of squared error plus reported variance. */
    public Measure paperMse() {
        return Measure.mean(each(e -> Math.pow(e.hazardRatio() - truth, 2) + Math.pow(finiteError(e), 2)));
    }

    /** Returns the estimates, in order of replicate, without those that failed. */
    public List<Estimate> estimates() {
        return estimates;
    }

    /** Returns those of the estimates that have an interval: two different limits, which may be unbounded. */
    public List<Estimate> intervals() {
        return intervals;
    }

    /** Returns how the method did at something that is read from its curves. Without a horizon, no replicate has it. */
    public CurveScore curve(CurveEstimand estimand) {
        return Objects.requireNonNull(curves.get(estimand));
    }

    /** Returns the control arm's true restricted mean; NaN if the study has no horizon, or it was not given. */
    public double trueControlMean() {
        return trueControlMean;
    }

    /** Returns the {@code bias}, {@code empirical_se} and {@code mse} of the control arm's restricted mean. */
    public Map<String, Measure> controlMean() {
        double[] errors =
                Arrays.stream(controlMeans).map(mean -> mean - trueControlMean).toArray();
        Map<String, Measure> measures = new LinkedHashMap<>();
        measures.put("bias", Measure.mean(errors));
        measures.put("empirical_se", Measure.sd(errors));
        measures.put(
                "mse",
                Measure.mean(Arrays.stream(errors).map(error -> error * error).toArray()));
        return measures;
    }

    /**
     * Returns this method's {@code bias}, {@code log_bias}, {@code mse}, {@code coverage}, {@code rejection} and {@code width}
     * less another's in the same cell, and as {@code width_median} the median difference in width. Each is paired over the
     * replicates in which both methods gave what it needs: an estimate, an interval, or for {@code width} a bounded interval.
     */
    public Map<String, Measure> differences(Performance reference) {
        Map<String, ToDoubleFunction<Estimate>> terms = new LinkedHashMap<>();
        terms.put("bias", Estimate::hazardRatio);
        terms.put("log_bias", Estimate::logHazardRatio);
        terms.put("mse", e -> Math.pow(e.hazardRatio() - truth, 2));
        terms.put("coverage", indicator(this::covers));
        terms.put("rejection", indicator(Performance::rejects));
        terms.put("width", Performance::boundedWidth);
        Map<String, Measure> measures = new LinkedHashMap<>();
        terms.forEach((name, term) -> measures.put(name, Measure.mean(paired(reference, term))));
        measures.put("width_median", Measure.median(paired(reference, Performance::width)));
        return measures;
    }

    /** Two infinite values have no difference, and are left out as missing ones are. */
    private double[] paired(Performance reference, ToDoubleFunction<Estimate> term) {
        return IntStream.range(0, outcomes.size())
                .mapToDouble(r -> at(r, term) - reference.at(r, term))
                .filter(difference -> !Double.isNaN(difference))
                .toArray();
    }

    private double at(int replicate, ToDoubleFunction<Estimate> term) {
        return outcomes.get(replicate).estimate().map(term::applyAsDouble).orElse(Double.NaN);
    }

    /** A replicate whose value is NaN is left out. */
    private double[] each(ToDoubleFunction<Estimate> value) {
        return estimates.stream()
                .mapToDouble(value)
                .filter(each -> !Double.isNaN(each))
                .toArray();
    }

    private Measure shareOfIntervals(Predicate<Estimate> test) {
        return Measure.share(intervals.stream().filter(test).count(), intervals.size());
    }

    private static ToDoubleFunction<Estimate> indicator(Predicate<Estimate> test) {
        return e -> !hasInterval(e) ? Double.NaN : test.test(e) ? 1 : 0;
    }

    private boolean covers(Estimate estimate) {
        return estimate.lower() <= truth && truth <= estimate.upper();
    }

    private static boolean rejects(Estimate estimate) {
        return estimate.lower() > 1 || estimate.upper() < 1;
    }

    private static boolean hasInterval(Estimate estimate) {
        return estimate.logLower() < estimate.logUpper();
    }

    /** A limit that is finite on the log scale can still overflow on the hazard ratio's, and then counts as unbounded. */
    private static boolean isBounded(Estimate estimate) {
        return hasInterval(estimate) && estimate.lower() > 0 && Double.isFinite(estimate.upper());
    }

    private static double width(Estimate estimate) {
        return hasInterval(estimate) ? estimate.upper() - estimate.lower() : Double.NaN;
    }

    private static double boundedWidth(Estimate estimate) {
        return isBounded(estimate) ? width(estimate) : Double.NaN;
    }

    /** A standard error of 0 comes from a degenerate fit, and counts as missing. */
    private static double error(Estimate estimate) {
        return estimate.standardError() > 0 ? estimate.hazardRatio() * estimate.standardError() : Double.NaN;
    }

    private static double finiteError(Estimate estimate) {
        return Double.isFinite(estimate.standardError()) ? error(estimate) : Double.NaN;
    }
}
