package org.bimm.chart.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.baseline.internal.acceleration.UntreatedCurves;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Figures of survival curves, and of the hazard ratio that they imply over time. */
public final class SurvivalFigures {
    private static final int MOST_STEPS = 2000;

    private SurvivalFigures() {}

    /**
     * Returns observed against adjusted survival, with the numbers observed at risk. A band always belongs to the solid curve of its
     * colour, so an adjusted curve without one is drawn without any.
     */
    public static Figure survival(
            Trial trial, String method, SurvivalEstimates adjusted, List<Arm> adjustedArms, TimeLabels labels) {
        double last = trial.patients().stream().mapToDouble(Patient::time).max().orElse(1);
        Figure figure = new Figure(
                "Survival as observed" + (adjustedArms.isEmpty() ? "" : ", and as adjusted by " + Style.label(method)),
                1,
                420);
        Panel panel = figure.panel(
                "", Axis.linear(labels.title("Time since randomisation"), 0, last), Axis.linear("Survival", 0, 1));
        for (Arm arm : List.of(Arm.EXPERIMENTAL, Arm.CONTROL)) {
            String name = Style.name(arm);
            Color colour = Style.of(arm);
            SurvivalCurve observed =
                    SurvivalCurve.of(KaplanMeier.of(AdjustedData.observed(trial).survivalData(arm)), last, true);
            boolean changed = adjustedArms.contains(arm) && trial.summary(arm).switches() > 0;
            curve(panel, observed, colour, changed, changed ? Double.NaN : adjusted.level());
            figure.key(name + ", observed", colour, changed ? Style.DASHED : Style.SOLID);
            if (changed) {
                curve(panel, adjusted.curves().curve(arm), step -> adjusted.step(arm, step), colour, Style.SOLID);
                figure.key(name + ", adjusted", colour, Style.SOLID);
            }
            panel.rowBelow(
                    name + " at risk",
                    time -> Integer.toString(
                            trial.rows(patient -> patient.arm() == arm && patient.time() >= time).length));
        }
        return figure;
    }

    /** Returns both arms' untreated survival, with bands at this level that take ψ as known. */
    public static Figure untreated(String method, UntreatedCurves curves, double level, TimeLabels labels) {
        Figure figure = new Figure("Survival had nobody been treated, by " + Style.label(method), 1, 320);
        Panel panel = figure.panel(
                "",
                Axis.linear(
                        labels.title("Untreated time since randomisation"),
                        0,
                        curves.control().end(),
                        curves.experimental().end()),
                Axis.linear("Survival", 0, 1));
        for (Arm arm : List.of(Arm.EXPERIMENTAL, Arm.CONTROL)) {
            KaplanMeier own = arm == Arm.CONTROL ? curves.control() : curves.experimental();
            curve(panel, SurvivalCurve.of(own, own.end(), true), Style.of(arm), false, level);
            figure.key(Style.name(arm), Style.of(arm), Style.SOLID);
        }
        return figure;
    }

    /** Returns the hazard ratio of each period with its interval, beside the overall one. */
    public static Figure hazardRatios(
            String method, List<SurvivalEstimates.Period> periods, Estimate overall, TimeLabels labels) {
        double[] logs = DoubleStream.concat(
                        DoubleStream.of(0, overall.logHazardRatio()),
                        periods.stream()
                                .map(SurvivalEstimates.Period::logHazardRatio)
                                .flatMapToDouble(log -> DoubleStream.of(log.lower(), log.estimate(), log.upper())))
                .toArray();
        // An unbounded limit runs well past all the others, to the edge.
        DoubleSummaryStatistics finite =
                Arrays.stream(logs).filter(Double::isFinite).summaryStatistics();
        Arrays.setAll(logs, i -> Math.max(finite.getMin() - 1, Math.min(finite.getMax() + 1, logs[i])));
        Figure figure = new Figure("The hazard ratio over time, by " + Style.label(method), 1, 320)
                .key("In each period", Style.BLUE, Style.SOLID)
                .key("Over all of follow-up", Style.VERMILION, Style.DASHED);
        Panel panel = figure.panel(
                        "",
                        Axis.linear(
                                labels.title("Time since randomisation"),
                                0,
                                periods.get(periods.size() - 1).to()),
                        Axis.ratio("Hazard ratio, log scale", 8, logs))
                .horizontal(0, Style.GREY, Style.THIN)
                .horizontal(overall.logHazardRatio(), Style.VERMILION, Style.DASHED);
        for (SurvivalEstimates.Period period : periods) {
            SurvivalEstimates.Interval log = period.logHazardRatio();
            if (!Double.isNaN(log.estimate())) {
                panel.band(
                                new double[] {period.from(), period.to()},
                                new double[] {log.lower(), log.lower()},
                                new double[] {log.upper(), log.upper()},
                                Style.BLUE)
                        .span(log.estimate(), period.from(), period.to(), Style.BLUE, Style.SOLID);
            }
        }
        return figure;
    }

    /** Draws a curve to its end, with a band from its standard errors unless the level is NaN. */
    static void curve(Panel panel, SurvivalCurve curve, Color colour, boolean dashed, double level) {
        IntFunction<SurvivalEstimates.Interval> band =
                step -> new SurvivalEstimates.Interval(curve.survival(step), Double.NaN, Double.NaN);
        if (!Double.isNaN(level)) {
            SurvivalEstimates own = SurvivalEstimates.of(new AdjustedSurvival(0, curve, curve), level);
            band = step -> own.step(Arm.CONTROL, step);
        }
        curve(panel, curve, band, colour, dashed ? Style.DASHED : Style.SOLID);
    }

    private static void curve(
            Panel panel,
            SurvivalCurve curve,
            IntFunction<SurvivalEstimates.Interval> band,
            Color colour,
            BasicStroke stroke) {
        int stride = 1 + curve.size() / MOST_STEPS;
        int[] steps = IntStream.range(0, curve.size())
                .filter(k -> (curve.size() - 1 - k) % stride == 0 && curve.time(k) <= curve.end())
                .toArray();
        // The curve starts at 1, and holds its last value to its end.
        List<SurvivalEstimates.Interval> points = new ArrayList<>(List.of(new SurvivalEstimates.Interval(1, 1, 1)));
        Arrays.stream(steps).mapToObj(band).forEach(points::add);
        points.add(points.get(points.size() - 1));
        double[] times = new double[points.size()];
        Arrays.setAll(times, i -> i == 0 ? 0 : i > steps.length ? curve.end() : curve.time(steps[i - 1]));
        Function<ToDoubleFunction<SurvivalEstimates.Interval>, double[]> values = part -> points.stream()
                .mapToDouble(
                        point -> point.estimate() == 0 && Double.isNaN(point.lower()) ? 0 : part.applyAsDouble(point))
                .toArray();
        if (!Double.isNaN(points.get(1).lower())) {
            panel.stepBand(
                    times,
                    values.apply(SurvivalEstimates.Interval::lower),
                    values.apply(SurvivalEstimates.Interval::upper),
                    colour);
        }
        panel.steps(times, values.apply(SurvivalEstimates.Interval::estimate), colour, stroke);
    }
}
