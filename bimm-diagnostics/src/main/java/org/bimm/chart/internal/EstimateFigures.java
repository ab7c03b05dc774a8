package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;

/** Figures of what the methods estimated, and how. */
public final class EstimateFigures {
    private static final int BINS = 40;

    private EstimateFigures() {}

    /** Returns a forest plot of named results on a log axis. Those whose names pass the test stand out. */
    public static Figure forest(String title, Map<String, Result> results, Predicate<String> standsOut) {
        double[] logs = DoubleStream.concat(
                        DoubleStream.of(0),
                        results.values().stream()
                                .filter(Result::isEstimable)
                                .map(Result::estimate)
                                .flatMapToDouble(e -> DoubleStream.of(e.logHazardRatio(), e.logLower(), e.logUpper())))
                .toArray();
        Figure figure = new Figure(title, 1, 60 + 26 * Math.max(2, results.size()));
        Panel panel = figure.panel(
                        "",
                        Axis.ratio("Hazard ratio, log scale (below 1 favours the experimental arm)", 10, logs),
                        Axis.rows(List.copyOf(results.keySet())))
                .vertical(0, Style.GREY, Style.DASHED);
        int row = 0;
        for (Map.Entry<String, Result> entry : results.entrySet()) {
            Result result = entry.getValue();
            if (result.isEstimable()) {
                Estimate e = result.estimate();
                panel.interval(
                        row,
                        e.logHazardRatio(),
                        e.logLower(),
                        e.logUpper(),
                        standsOut.test(entry.getKey()) ? Style.VERMILION : Style.BLUE);
                panel.labelRight(
                        row,
                        ratio(e.logHazardRatio())
                                + (Double.isNaN(e.logLower())
                                        ? ""
                                        : " (" + ratio(e.logLower()) + " to " + ratio(e.logUpper()) + ")"));
            } else {
                panel.labelRight(row, "not estimable");
            }
            row++;
        }
        return figure;
    }

    /** Returns Z(ψ) with the test's limits at this level, or BIMM's map g(b) against the diagonal. */
    public static Figure search(SearchCurve curve, double level) {
        double[] x = curve.x().stream().mapToDouble(Double::doubleValue).toArray();
        double[] y = curve.y().stream().mapToDouble(Double::doubleValue).toArray();
        if (curve.kind() == SearchCurve.Kind.FIXED_POINT) {
            Figure figure = new Figure("The hazard ratio that reproduces itself", 1, 360)
                    .key("Refitted log HR", Style.BLUE, Style.SOLID)
                    .key("Equal to the one assumed", Style.GREY, Style.DASHED);
            Panel panel = figure.panel(
                            "", Axis.linear("Log HR assumed in the imputation", x), Axis.linear("Log HR refitted", x))
                    .line(x, x, Style.GREY, Style.DASHED)
                    .line(x, y, Style.BLUE, Style.SOLID);
            curve.solutions().forEach(root -> panel.point(root, root, Style.VERMILION));
            return figure;
        }
        double critical = Stats.criticalValue(level);
        Figure figure = new Figure("The search for ψ", 1, 340)
                .key("Z of untreated times", Style.BLUE, Style.SOLID)
                .key("Limits of the test", Style.GREY, Style.DASHED);
        Panel panel = figure.panel(
                        "",
                        Axis.linear("ψ, the log of the factor on time under treatment", x),
                        Axis.linear(
                                "Z",
                                DoubleStream.concat(Arrays.stream(y), DoubleStream.of(-critical, critical))
                                        .toArray()))
                .horizontal(0, Style.GREY, Style.THIN)
                .horizontal(critical, Style.GREY, Style.DASHED)
                .horizontal(-critical, Style.GREY, Style.DASHED)
                .line(x, y, Style.BLUE, Style.SOLID);
        curve.solutions().forEach(root -> panel.point(root, 0, Style.VERMILION));
        return figure;
    }

    /** Returns a histogram of the weights in each arm that has them. */
    public static Figure weights(String method, AdjustedData data) {
        Map<Arm, double[]> byArm = new EnumMap<>(Arm.class);
        for (Arm arm : Arm.values()) {
            double[] weights = IntStream.range(0, data.size())
                    .mapToObj(data::row)
                    .filter(row -> row.treatment() == arm)
                    .mapToDouble(AdjustedData.Row::weight)
                    .sorted()
                    .toArray();
            if (weights.length > 0 && (arm == Arm.CONTROL || weights[0] != 1 || weights[weights.length - 1] != 1)) {
                byArm.put(arm, weights);
            }
        }
        Figure figure = new Figure("The weights of " + Style.label(method), Math.max(1, byArm.size()), 300);
        byArm.forEach((arm, weights) -> {
            double width = weights[weights.length - 1] / BINS;
            double[] edges =
                    IntStream.rangeClosed(0, BINS).mapToDouble(i -> i * width).toArray();
            double[] share = new double[BINS + 1];
            for (double weight : weights) {
                share[Math.min(BINS - 1, (int) (weight / width))] += 100.0 / weights.length;
            }
            figure.panel(Style.name(arm), Axis.linear("Weight", edges), Axis.linear("Rows of follow-up (%)", share))
                    .stepBand(edges, new double[BINS + 1], share, Style.BLUE)
                    .steps(edges, share, Style.BLUE, Style.SOLID);
        });
        return figure;
    }

    private static String ratio(double log) {
        return Double.isInfinite(log)
                ? "unbounded"
                : Math.abs(log) > 4 ? Text.brief(Math.exp(log)) : Text.fixed(Math.exp(log), 2);
    }
}
