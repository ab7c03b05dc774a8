package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.study.Cell;
import org.bimm.study.Measure;
import org.bimm.study.Performance;

/** Figures of one scenario's rows of a study, with a panel for each rate of switching. */
public final class StudyFigures {
    private static final int ZIP_LINES = 100;

    private StudyFigures() {}

    /** Returns each method's median estimate and median limits beside the truth. */
    public static Figure forest(List<Performance> rows) {
        double truth = Math.log(rows.get(0).trueHazardRatio());
        Function<Performance, double[]> logs = row -> new double[] {
            Math.log(row.trueHazardRatio() + row.medianBias().value()),
            medianLimit(row, Estimate::logLower),
            medianLimit(row, Estimate::logUpper)
        };
        Axis axis = Axis.ratio(
                "Hazard ratio, log scale",
                6,
                DoubleStream.concat(
                                DoubleStream.of(truth), rows.stream().map(logs).flatMapToDouble(Arrays::stream))
                        .toArray());
        return panels("median estimate and median limits", rows, axis, truth, logs)
                .key("True hazard ratio", Style.GREY, Style.DASHED);
    }

    /** Returns each method's coverage, with two Monte Carlo errors either side, beside the nominal level. */
    public static Figure coverage(List<Performance> rows, double level) {
        return coverage("coverage, with two Monte Carlo errors either side", rows, level, Performance::coverage);
    }

    /** Returns the same for the coverage of any quantity. */
    public static Figure coverage(
            String title, List<Performance> rows, double level, Function<Performance, Measure> coverage) {
        Function<Performance, double[]> percent = row -> DoubleStream.of(0, -2, 2)
                .map(k -> 100
                        * Math.min(
                                1,
                                Math.max(
                                        0,
                                        coverage.apply(row).value()
                                                + k * coverage.apply(row).error())))
                .toArray();
        Axis axis = Axis.linear(
                "Coverage (%)",
                DoubleStream.concat(
                                DoubleStream.of(100 * level - 5, 100),
                                rows.stream().map(percent).flatMapToDouble(Arrays::stream))
                        .toArray());
        return panels(title, rows, axis, 100 * level, percent).key("Nominal level", Style.GREY, Style.DASHED);
    }

    /** Returns the median width of each method's intervals on the log scale, with two Monte Carlo errors either side. */
    public static Figure width(List<Performance> rows) {
        Function<Performance, double[]> widths = row -> {
            Measure width = row.medianLogWidth();
            return new double[] {
                width.value(), Math.max(0, width.value() - 2 * width.error()), width.value() + 2 * width.error()
            };
        };
        Axis axis = Axis.linear(
                "log(upper limit / lower limit)",
                DoubleStream.concat(
                                DoubleStream.of(0, 1),
                                rows.stream()
                                        .map(widths)
                                        .flatMapToDouble(Arrays::stream)
                                        .map(width -> 1.1 * width))
                        .toArray());
        return panels("median log width, with two Monte Carlo errors either side", rows, axis, 0, widths);
    }

    /** Returns a zip plot (Morris, White and Crowther 2019) of up to {@value #ZIP_LINES} evenly ranked intervals of each row. */
    public static Figure zip(List<Performance> rows, double level) {
        double truth = Math.log(rows.get(0).trueHazardRatio());
        double[] limits = rows.stream()
                .flatMap(row -> row.intervals().stream())
                .flatMapToDouble(e -> DoubleStream.of(e.logLower(), e.logUpper()))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        Axis axis = Axis.ratio("Hazard ratio", 4, truth, Stats.quantile(limits, 0.005), Stats.quantile(limits, 0.995));
        Figure figure = new Figure(
                        Style.label(rows.get(0).cell().scenario().name()) + ": the intervals, ranked",
                        Math.min(3, rows.size()),
                        220)
                .key("Covers", Style.BLUE, Style.SOLID)
                .key("Misses", Style.VERMILION, Style.SOLID);
        for (Performance row : rows) {
            // How far the truth is from the estimate, as a share of the way to the limit on its side.
            ToDoubleFunction<Estimate> reach = e -> (truth - e.logHazardRatio())
                    / ((truth < e.logHazardRatio() ? e.logLower() : e.logUpper()) - e.logHazardRatio());
            List<Estimate> ranked = row.intervals().stream()
                    .filter(e -> !Double.isNaN(reach.applyAsDouble(e)))
                    .sorted(Comparator.comparingDouble(reach))
                    .toList();
            Panel panel = figure.panel(
                    Style.label(row.method())
                            + (Double.isNaN(row.cell().pi2())
                                    ? ""
                                    : ", π2 = " + Text.brief(row.cell().pi2())),
                    axis,
                    Axis.linear("Centile", 0, 100));
            int lines = Math.min(ZIP_LINES, ranked.size());
            for (int k = 0; k < lines; k++) {
                Estimate e = ranked.get((int) ((k + 0.5) * ranked.size() / lines));
                double centile = 100 * (k + 0.5) / lines;
                panel.span(
                        centile,
                        e.logLower(),
                        e.logUpper(),
                        e.logLower() <= truth && truth <= e.logUpper() ? Style.BLUE : Style.VERMILION,
                        Style.THIN);
            }
            panel.vertical(truth, Style.INK, Style.DASHED).horizontal(100 * level, Style.INK, Style.DASHED);
        }
        return figure;
    }

    private static double medianLimit(Performance row, ToDoubleFunction<Estimate> limit) {
        return Stats.quantile(
                row.intervals().stream().mapToDouble(limit).sorted().toArray(), 0.5);
    }

    private static Figure panels(
            String title,
            List<Performance> rows,
            Axis axis,
            double reference,
            Function<Performance, double[]> interval) {
        List<String> methods = rows.stream().map(Performance::method).distinct().toList();
        List<Cell> cells = rows.stream().map(Performance::cell).distinct().toList();
        Figure figure = new Figure(
                Style.label(cells.get(0).scenario().name()) + ": " + title,
                Math.min(2, cells.size()),
                84 + 20 * methods.size());
        for (Cell cell : cells) {
            Panel panel = figure.panel(
                            Double.isNaN(cell.pi2()) ? "" : "π2 = " + Text.brief(cell.pi2()), axis, Axis.rows(methods))
                    .vertical(reference, Style.GREY, Style.DASHED);
            for (Performance row : rows) {
                double[] at = interval.apply(row);
                if (!row.cell().equals(cell)) {
                    continue;
                }
                if (Double.isNaN(at[0])) {
                    panel.labelRight(methods.indexOf(row.method()), "none");
                } else if (at[0] < axis.low() || at[0] > axis.high()) {
                    panel.labelRight(
                            methods.indexOf(row.method()),
                            at[0] == Double.POSITIVE_INFINITY ? "infinite" : "off the axis");
                } else {
                    panel.interval(methods.indexOf(row.method()), at[0], at[1], at[2], Style.BLUE);
                }
            }
        }
        return figure;
    }
}
