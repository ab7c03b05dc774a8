package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.sampler.internal.posterior.shared.PathBand;
import org.bimm.sampler.internal.posterior.shared.PathCheck;
import org.bimm.sampler.internal.summary.PathReview;

/** The figure of the confounders whose paths were imputed. */
public final class PathFigures {
    private PathFigures() {}

    /** Returns a row for each number or category: its mean among switchers, and the predictive check of its model. */
    public static Figure of(PathReview.OfArm arm, TimeLabels labels) {
        Figure figure = new Figure("The " + arm.fit().arm().label() + " arm's changing confounders", 2, 210)
                .key("Observed", Style.VERMILION, Style.SOLID)
                .key("The model with no switch: median and 95% band", Style.BLUE, Style.DASHED);
        List<List<PathBand>> means = arm.means().get();
        for (int c = 0; c < means.size(); c++) {
            PathCheck check = arm.fit().confounders().get(c);
            String order = check.order().label();
            String name = order.substring(0, 1).toUpperCase(Locale.ROOT) + order.substring(1);
            String axis = check.order() == PathCheck.Order.TIME ? labels.title(name) : name;
            for (int k = 0; k < means.get(c).size(); k++) {
                PathBand mean = means.get(c).get(k);
                panel(
                        figure,
                        Style.label(mean.name()) + " in switchers",
                        labels.title("Time since the switch"),
                        mean.isShare() ? "Share" : "Mean",
                        mean);
                if (check.excess().isEmpty()) {
                    figure.panel(
                            "No unswitched follow-up to check it on",
                            Axis.linear(axis),
                            Axis.linear("Cumulative excess"));
                } else {
                    PathBand excess = check.excess().get(k);
                    String p = check.fails() ? "p < " + PathCheck.MISFIT : "p = " + Text.fixed(check.pValue(), 2);
                    Panel panel = panel(figure, "Its unswitched changes, " + p, axis, "Cumulative excess", excess);
                    excess.points().forEach(point -> panel.point(point.at(), point.observed(), Style.VERMILION));
                }
            }
        }
        return figure;
    }

    private static Panel panel(Figure figure, String title, String x, String y, PathBand band) {
        Function<ToDoubleFunction<PathBand.Point>, double[]> column =
                value -> band.points().stream().mapToDouble(value).toArray();
        double[] at = column.apply(PathBand.Point::at);
        double[] observed = column.apply(PathBand.Point::observed);
        double[] lower = column.apply(PathBand.Point::lower);
        double[] upper = column.apply(PathBand.Point::upper);
        return figure.panel(
                        title,
                        Axis.linear(x, at),
                        Axis.linear(
                                y,
                                Stream.of(observed, lower, upper)
                                        .flatMapToDouble(Arrays::stream)
                                        .toArray()))
                .band(at, lower, upper, Style.BLUE)
                .line(at, column.apply(PathBand.Point::median), Style.BLUE, Style.DASHED)
                .line(at, observed, Style.VERMILION, Style.SOLID);
    }
}
