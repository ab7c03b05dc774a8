package org.bimm.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bimm.internal.Text;
import org.bimm.study.CurveEstimand;
import org.bimm.study.CurveScore;
import org.bimm.study.Measure;
import org.bimm.study.Performance;

/** The tables of one cell of a study, with a row for each method. */
final class StudyTables {
    private StudyTables() {}

    static Grid means(List<Performance> rows) {
        Grid grid = Grid.of(1, "Method", "Bias", "Empirical SE", "Model SE", "MSE", "Coverage", "Rejection", "Failed");
        rows.forEach(row -> grid.add(
                row.method(),
                shown(row.bias(), 1, 3),
                shown(row.empiricalSe(), 1, 3),
                shown(row.modelSe(), 1, 3),
                shown(row.mse(), 1, 4),
                percent(row.coverage(), row.intervals().size()),
                percent(row.rejection(), row.intervals().size()),
                row.failed()));
        return grid;
    }

    static Grid medians(List<Performance> rows) {
        Grid grid = Grid.of(
                1,
                "Method",
                "With interval",
                "Unbounded",
                "Median width",
                "Median log width",
                "Median bias",
                "Median |error|",
                "Median SE");
        rows.forEach(row -> grid.add(
                row.method(),
                row.intervals().size(),
                percent(row.unbounded(), row.intervals().size()),
                shown(row.medianWidth(), 1, 3),
                shown(row.medianLogWidth(), 1, 3),
                shown(row.medianBias(), 1, 3),
                shown(row.medianAbsoluteError(), 1, 3),
                shown(row.medianSe(), 1, 3)));
        return grid;
    }

    static Grid curves(List<Performance> rows, CurveEstimand estimand) {
        Grid grid = Grid.of(1, "Method", "With estimate", "With interval", "Bias", "Coverage", "Median width");
        for (Performance row : rows) {
            CurveScore score = row.curve(estimand);
            grid.add(
                    row.method(),
                    score.withEstimate(),
                    score.withInterval(),
                    shown(score.bias(), 1, 3),
                    percent(score.coverage(), score.withInterval()),
                    shown(score.medianWidth(), 1, 3));
        }
        return grid;
    }

    static Grid papers(List<Performance> rows) {
        Grid grid = Grid.of(1, "Method", "Paper's SE", "Paper's MSE", "With warnings");
        rows.forEach(
                row -> grid.add(row.method(), shown(row.paperSe(), 1, 3), shown(row.paperMse(), 1, 4), row.warned()));
        return grid;
    }

    /** Widths are compared by their median difference alone. */
    static Grid differences(List<Performance> rows, Performance reference) {
        return named(rows, row -> {
            Map<String, Measure> differences = new LinkedHashMap<>(row.differences(reference));
            differences.remove("width");
            return differences;
        });
    }

    static Grid named(List<Performance> rows, Function<Performance, Map<String, Measure>> measures) {
        Grid grid = Grid.of(
                1,
                Stream.concat(Stream.of("Method"), measures.apply(rows.get(0)).keySet().stream())
                        .toArray(String[]::new));
        rows.forEach(row -> grid.add(Stream.concat(
                        Stream.of(row.method()),
                        measures.apply(row).entrySet().stream().map(StudyTables::named))
                .toArray()));
        return grid;
    }

    /** Differences of percentages are in percentage points. If no replicate differed, their error is unknown. */
    private static String named(Map.Entry<String, Measure> entry) {
        Measure measure = entry.getValue();
        return List.of("coverage", "rejection").contains(entry.getKey())
                ? shown(new Measure(measure.value(), measure.error() > 0 ? measure.error() : Double.NaN), 100, 1)
                : shown(measure, 1, entry.getKey().equals("mse") ? 4 : 3);
    }

    /** A share of all or none has a standard error of 0, so its exact one-sided 95% confidence limit is shown instead. */
    private static String percent(Measure share, int total) {
        if (share.error() != 0) {
            return shown(share, 100, 1);
        }
        double limit = 100 * Math.pow(0.05, 1.0 / total);
        return share.value() == 0 ? "0.0 (<" + number(100 - limit, 1) + ")" : "100.0 (>" + number(limit, 1) + ")";
    }

    private static String shown(Measure measure, int factor, int decimals) {
        return number(factor * measure.value(), decimals)
                + (Double.isNaN(measure.error())
                        ? ""
                        : " (" + number(factor * measure.error(), decimals).replaceFirst("^0\\.(?=..)", ".") + ")");
    }

    private static String number(double value, int decimals) {
        return Math.abs(value) >= 1000 ? Text.brief(value) : AnalysisTables.number(value, decimals);
    }
}
