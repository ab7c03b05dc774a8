package org.bimm.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Output;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.SurvivalEstimates.Interval;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Lazy;
import org.bimm.internal.LazyMap;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;

/** What is read from a method's adjusted curves: medians, restricted means, survival at given times and the hazard ratio over time. */
public final class SurvivalSummary implements Output {
    private final AdjustedSurvival curves;
    private final double level;
    private final TimeLabels labels;
    private final List<Milestone> milestones;
    private final Lazy<Intervals> intervals;

    /** The figures that need draws of the curves, which take longer than all the rest. */
    private record Intervals(
            Interval gain,
            Interval controlMedian,
            Interval experimentalMedian,
            Interval medianDifference,
            List<SurvivalEstimates.Period> periods) {
        static Intervals of(SurvivalEstimates estimates, RestrictedMeanInterval gain) {
            return new Intervals(
                    new Interval(estimates.curves().restrictedMeanDifference(), gain.lower(), gain.upper()),
                    estimates.median(Arm.CONTROL),
                    estimates.median(Arm.EXPERIMENTAL),
                    estimates.medianDifference(),
                    estimates.hazardRatios());
        }
    }

    /**
     * Survival at one time, and mean survival up to it.
     *
     * @param time the time
     * @param control the control arm's survival
     * @param experimental the experimental arm's survival
     * @param difference the second less the first
     * @param controlMean the control arm's restricted mean
     * @param experimentalMean the experimental arm's restricted mean
     * @param gain the second less the first
     */
    public record Milestone(
            double time,
            Interval control,
            Interval experimental,
            Interval difference,
            Interval controlMean,
            Interval experimentalMean,
            Interval gain) {
        private static Milestone of(SurvivalEstimates estimates, double time) {
            return new Milestone(
                    time,
                    estimates.survival(Arm.CONTROL, time),
                    estimates.survival(Arm.EXPERIMENTAL, time),
                    estimates.difference(time),
                    estimates.restrictedMean(Arm.CONTROL, time),
                    estimates.restrictedMean(Arm.EXPERIMENTAL, time),
                    estimates.restrictedMeanDifference(time));
        }

        private Map<String, Object> details() {
            Map<String, Object> row = Maps.ordered("time", time);
            put(row, "control", control);
            put(row, "experimental", experimental);
            put(row, "difference", difference);
            put(row, "control_rmst", controlMean);
            put(row, "experimental_rmst", experimentalMean);
            put(row, "rmst_difference", gain);
            return row;
        }
    }

    /** Reads the curves. The interval is that of the gain in restricted mean, which a method may give by a rule of its own. */
    public SurvivalSummary(SurvivalEstimates estimates, Supplier<RestrictedMeanInterval> interval, Settings settings) {
        curves = estimates.curves();
        level = estimates.level();
        labels = new TimeLabels(settings.find(Settings.TIME_UNIT));
        milestones = settings.get(Settings.TIMES).stream()
                .sorted()
                .map(time -> Milestone.of(estimates, time))
                .toList();
        intervals = new Lazy<>(() -> Intervals.of(estimates, interval.get()));
    }

    /** Computes the intervals now. Otherwise that waits until the {@link #details} or the {@link #effects} are read. */
    public void computeIntervals() {
        intervals.get();
    }

    /** Returns the figures at each of the times that were asked for. */
    public List<Milestone> milestones() {
        return milestones;
    }

    @Override
    public Map<String, Object> details() {
        return Map.of("survival", new LazyMap(this::figures));
    }

    private Map<String, Object> figures() {
        Intervals found = intervals.get();
        Interval gain = found.gain();
        double error = curves.restrictedMeanDifferenceError();
        Map<String, Object> survival = Maps.ordered("horizon", curves.horizon());
        put(survival, "control_median", found.controlMedian());
        put(survival, "experimental_median", found.experimentalMedian());
        put(survival, "median_difference", found.medianDifference());
        survival.put("control_rmst", curves.control().restrictedMean());
        survival.put("experimental_rmst", curves.experimental().restrictedMean());
        put(survival, "rmst_difference", gain);
        survival.putAll(Maps.ordered(
                "rmst_difference_se",
                Double.isNaN(error) ? (gain.upper() - gain.lower()) / (2 * Stats.criticalValue(level)) : error,
                "control_curve_end",
                curves.control().end(),
                "experimental_curve_end",
                curves.experimental().end(),
                "at",
                milestones.stream().map(Milestone::details).toList(),
                "hr_over_time",
                found.periods().stream().map(SurvivalSummary::details).toList()));
        return survival;
    }

    private static Map<String, Object> details(SurvivalEstimates.Period period) {
        Map<String, Object> row = Maps.ordered("from", period.from(), "to", period.to());
        Interval log = period.logHazardRatio();
        put(row, "hr", new Interval(Math.exp(log.estimate()), Math.exp(log.lower()), Math.exp(log.upper())));
        return row;
    }

    private static void put(Map<String, Object> row, String key, Interval interval) {
        row.put(key, interval.estimate());
        row.put(key + "_lower", interval.lower());
        row.put(key + "_upper", interval.upper());
    }

    @Override
    public Map<String, Object> columns() {
        return Maps.ordered(
                "control_median",
                curves.control().median(),
                "rmst_difference",
                curves.restrictedMeanDifference(),
                "horizon",
                curves.horizon());
    }

    /** States a figure only where it has an interval. */
    @Override
    public List<String> effects() {
        List<String> sentences = new ArrayList<>();
        Intervals found = intervals.get();
        if (hasLimits(found.gain())) {
            sentences.add("The gain in mean survival up to " + labels.moment(curves.horizon()) + " is "
                    + shown(found.gain()) + ".");
        }
        if (hasLimits(found.medianDifference())) {
            sentences.add("Median survival is " + shown(found.experimentalMedian()) + " in the experimental arm and "
                    + shown(found.controlMedian()) + " in the control arm, a difference of "
                    + shown(found.medianDifference()) + ".");
        }
        return sentences;
    }

    /** Returns a warning for each curve that ends well before the horizon, or before a time that was asked for. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Arm arm : Arm.values()) {
            SurvivalCurve curve = curves.curve(arm);
            if (curve.isExtrapolatedTo(curves.horizon())) {
                warnings.add("The " + arm.label() + " arm's curve ends well before the horizon of "
                        + Text.brief(curves.horizon())
                        + (Double.isNaN(curve.restrictedMean())
                                ? ". The trial does not show how long its last patients lived, so no restricted mean is given."
                                : " and is carried flat, which overstates its restricted mean.")
                        + " Use a shorter `horizon`.");
            }
        }
        List<String> late = milestones.stream()
                .filter(at -> Double.isNaN(at.difference().estimate())
                        || Double.isNaN(at.gain().estimate()))
                .map(at -> Text.brief(at.time()))
                .toList();
        if (!late.isEmpty()) {
            warnings.add("Some figures at " + Text.list(late)
                    + " are missing, because a curve ends before then. Use earlier `times`.");
        }
        return warnings;
    }

    private static boolean hasLimits(Interval interval) {
        return !Double.isNaN(interval.estimate())
                && !(Double.isNaN(interval.lower()) && Double.isNaN(interval.upper()));
    }

    private String shown(Interval interval) {
        return labels.length(shown(interval.estimate())) + " (" + shown(interval.lower()) + " to "
                + shown(interval.upper()) + ")";
    }

    private String shown(double time) {
        return Double.isFinite(time)
                ? Text.time(
                        time,
                        Math.min(
                                curves.horizon(),
                                Math.max(
                                        curves.control().end(),
                                        curves.experimental().end())))
                : "unbounded";
    }
}
