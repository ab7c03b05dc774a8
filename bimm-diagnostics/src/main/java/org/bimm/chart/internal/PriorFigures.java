package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.analysis.PriorCheck;
import org.bimm.analysis.PriorCurve;
import org.bimm.analysis.PriorHazard;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.internal.Text;

/** Figures of what a prior implies, beside the data. */
public final class PriorFigures {
    /** A band is cut off at so many powers of ten beyond the medians and the observed rates. */
    private static final double REACH = 2;

    private PriorFigures() {}

    /** Returns each survival curve's prior median and band, with its Kaplan-Meier curve. */
    public static Figure survival(String method, PriorCheck.Implied arm, double level) {
        Figure figure =
                figure("Survival", method, arm, level).key("Observed, by Kaplan-Meier", Style.VERMILION, Style.SOLID);
        for (PriorCurve curve : arm.curves()) {
            Function<ToDoubleFunction<PriorCurve.Point>, double[]> column =
                    value -> curve.points().stream().mapToDouble(value).toArray();
            double[] times = column.apply(PriorCurve.Point::time);
            Panel panel = figure.panel(
                            curve.transition()
                                    .map(HazardFigures::name)
                                    .orElse("Overall survival; the prior has no switch"),
                            Axis.linear(
                                    curve.transition().map(HazardFigures::clock).orElse("Time since randomisation"),
                                    times),
                            Axis.linear(curve.transition().isPresent() ? "Free of this event" : "Alive", 0, 1))
                    .band(
                            times,
                            column.apply(PriorCurve.Point::lower),
                            column.apply(PriorCurve.Point::upper),
                            Style.BLUE)
                    .line(times, column.apply(PriorCurve.Point::median), Style.BLUE, Style.DASHED);
            curve.observed()
                    .ifPresent(observed -> SurvivalFigures.curve(
                            panel, SurvivalCurve.of(observed, 0, false), Style.VERMILION, false, Double.NaN));
        }
        return figure;
    }

    /** Returns each hazard's prior median and band on a log scale, with the observed rate of each piece that has events. */
    public static Figure hazards(String method, PriorCheck.Implied arm, double level) {
        Figure figure = figure("Hazards", method, arm, level)
                .key("Observed events per time at risk", Style.VERMILION, Style.SOLID);
        for (int h = 0; h < arm.hazards().size(); h++) {
            List<PriorCurve.Point> points = arm.curves().get(h).points();
            hazard(figure, arm.hazards().get(h), points.get(points.size() - 1).time());
        }
        return figure;
    }

    private static void hazard(Figure figure, PriorHazard hazard, double end) {
        List<PriorHazard.Rate> pieces =
                hazard.pieces().stream().filter(piece -> piece.from() < end).toList();
        double[] times = DoubleStream.concat(pieces.stream().mapToDouble(PriorHazard.Rate::from), DoubleStream.of(end))
                .toArray();
        Function<ToDoubleFunction<PriorHazard.Rate>, double[]> logs = value -> IntStream.rangeClosed(0, pieces.size())
                .mapToDouble(j -> Math.log10(value.applyAsDouble(pieces.get(Math.min(j, pieces.size() - 1)))))
                .toArray();
        double[] lower = logs.apply(PriorHazard.Rate::lower);
        double[] median = logs.apply(PriorHazard.Rate::median);
        double[] upper = logs.apply(PriorHazard.Rate::upper);
        double[] observed = logs.apply(PriorHazard.Rate::observed);
        Axis rates = rates(lower, median, upper, observed);
        Panel panel = figure.panel(
                        HazardFigures.name(hazard.transition()),
                        Axis.linear(HazardFigures.clock(hazard.transition()), times),
                        rates)
                .stepBand(times, lower, upper, Style.BLUE)
                .steps(times, Arrays.stream(median).map(rates::clamp).toArray(), Style.BLUE, Style.DASHED);
        for (int j = 0; j < pieces.size(); j++) {
            if (Double.isFinite(observed[j])) {
                panel.span(observed[j], times[j], times[j + 1], Style.VERMILION, Style.SOLID);
            }
        }
    }

    /** A vague prior can span hundreds of powers of ten, so the axis keeps near the data. */
    private static Axis rates(double[] lower, double[] median, double[] upper, double[] observed) {
        double[] seen = Arrays.stream(observed).filter(Double::isFinite).toArray();
        DoubleSummaryStatistics data =
                Arrays.stream(seen.length > 0 ? seen : median).summaryStatistics();
        DoubleSummaryStatistics medians = Arrays.stream(median).summaryStatistics();
        double low = Math.max(
                Arrays.stream(lower).min().orElseThrow(),
                Math.max(data.getMin() - 2 * REACH, Math.min(data.getMin(), medians.getMin()) - REACH));
        double high = Math.min(
                Arrays.stream(upper).max().orElseThrow(),
                Math.min(data.getMax() + 2 * REACH, Math.max(data.getMax(), medians.getMax()) + REACH));
        return Axis.decades("Rate, on a log scale", low, high, data.getMin(), data.getMax());
    }

    private static Figure figure(String what, String method, PriorCheck.Implied arm, double level) {
        return new Figure(
                        what + " under the prior of " + Style.label(method) + ", in the "
                                + arm.arm().label() + " arm",
                        2,
                        240)
                .key("Prior median and " + Text.brief(100 * level) + "% band", Style.BLUE, Style.DASHED);
    }
}
