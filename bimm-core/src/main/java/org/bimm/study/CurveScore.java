package org.bimm.study;

import java.util.Arrays;
import java.util.List;
import org.bimm.estimate.SurvivalEstimates.Interval;

/**
 * How one method did in one cell at a {@link CurveEstimand}. A replicate without the estimate is left out of every measure, and
 * one without its interval is left out of coverage and width.
 *
 * @param truth the true value; if it is not known it is NaN, and so are the bias and the coverage
 * @param withEstimate the number of replicates that gave the estimate
 * @param withInterval the number of those that gave its interval
 * @param unbounded the number of those intervals with an infinite limit
 * @param bias the mean estimate less the truth
 * @param coverage the share of the intervals that hold the truth, unbounded ones included
 * @param medianWidth their median width
 */
public record CurveScore(
        double truth,
        int withEstimate,
        int withInterval,
        int unbounded,
        Measure bias,
        Measure coverage,
        Measure medianWidth) {
    static CurveScore of(double truth, List<Interval> all) {
        List<Interval> estimates =
                all.stream().filter(each -> Double.isFinite(each.estimate())).toList();
        List<Interval> intervals =
                estimates.stream().filter(each -> each.lower() <= each.upper()).toList();
        double[] widths = intervals.stream()
                .mapToDouble(each -> each.upper() - each.lower())
                .toArray();
        long covering = intervals.stream()
                .filter(each -> each.lower() <= truth && truth <= each.upper())
                .count();
        return new CurveScore(
                truth,
                estimates.size(),
                intervals.size(),
                (int) Arrays.stream(widths).filter(Double::isInfinite).count(),
                Measure.mean(estimates.stream()
                        .mapToDouble(each -> each.estimate() - truth)
                        .toArray()),
                Double.isNaN(truth) ? new Measure(Double.NaN, Double.NaN) : Measure.share(covering, intervals.size()),
                Measure.median(widths));
    }
}
