package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.check.Calibration;

/** The figure of a simulation-based calibration. */
public final class CalibrationFigure {
    private static final int MOST_PANELS = 24;

    private CalibrationFigure() {}

    /** Returns each variable's ECDF difference within its band. Of more than 24 variables, the least uniform are shown. */
    public static Figure of(Calibration calibration) {
        Set<Calibration.Ranks> worst = calibration.variables().stream()
                .sorted(Comparator.comparingDouble(Calibration.Ranks::pValue))
                .limit(MOST_PANELS)
                .collect(Collectors.toSet());
        double[] lower = anchored(calibration.lowerBand());
        double[] upper = anchored(calibration.upperBand());
        double[] x = IntStream.range(0, lower.length)
                .mapToDouble(k -> k / (lower.length - 1.0))
                .toArray();
        Figure figure = new Figure("Ranks of the truth among the draws: a right sampler stays within the band", 3, 170)
                .key("Passes", Style.BLUE, Style.SOLID)
                .key("Fails", Style.VERMILION, Style.SOLID);
        calibration.variables().stream().filter(worst::contains).forEach(ranks -> {
            double[] y = anchored(ranks.difference());
            figure.panel(
                            Style.label(ranks.name()),
                            Axis.linear("Fractional rank", x),
                            Axis.linear(
                                    "ECDF − uniform",
                                    Stream.of(lower, upper, y)
                                            .flatMapToDouble(Arrays::stream)
                                            .toArray()))
                    .band(x, lower, upper, Style.GREY)
                    .line(x, y, ranks.passed() ? Style.BLUE : Style.VERMILION, Style.SOLID);
        });
        return figure;
    }

    private static double[] anchored(List<Double> values) {
        return Stream.of(List.of(0.0), values, List.of(0.0))
                .flatMap(List::stream)
                .mapToDouble(Double::doubleValue)
                .toArray();
    }
}
