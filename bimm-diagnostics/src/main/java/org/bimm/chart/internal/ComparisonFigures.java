package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;

/** Figures that set one sampler beside another. */
public final class ComparisonFigures {
    private static final int BINS = 40;

    private ComparisonFigures() {}

    /** Returns each variable's histogram over the reference's, between their pooled 0.5% and 99.5% quantiles. The variables must be finite. */
    public static Figure overlay(Draws draws, Draws reference) {
        Figure figure = new Figure(
                        "The draws beside the reference",
                        Math.min(2, draws.names().size()),
                        200)
                .key("Draws", Style.VERMILION, Style.SOLID)
                .key("Reference", Style.BLUE, Style.SOLID);
        for (String name : draws.names()) {
            double[] own = Stats.sorted(draws.values(name));
            double[] theirs = Stats.sorted(reference.values(name));
            Axis x = Axis.linear(
                    "Value",
                    Stats.quantile(own, 0.005),
                    Stats.quantile(own, 0.995),
                    Stats.quantile(theirs, 0.005),
                    Stats.quantile(theirs, 0.995));
            double[] edges = IntStream.rangeClosed(0, BINS)
                    .mapToDouble(i -> x.low() + (x.high() - x.low()) * i / BINS)
                    .toArray();
            double[] ofOwn = density(own, x);
            double[] ofTheirs = density(theirs, x);
            double[] heights = DoubleStream.concat(
                            DoubleStream.of(0), DoubleStream.concat(Arrays.stream(ofOwn), Arrays.stream(ofTheirs)))
                    .toArray();
            figure.panel(Style.label(name), x, Axis.linear("Density", heights))
                    .stepBand(edges, new double[edges.length], ofTheirs, Style.BLUE)
                    .steps(edges, ofTheirs, Style.BLUE, Style.THIN)
                    .steps(edges, ofOwn, Style.VERMILION, Style.SOLID);
        }
        return figure;
    }

    /**
     * One row of a race.
     *
     * @param label what was timed
     * @param rate its effective draws per second
     * @param lowest the lowest rate of any repeat
     * @param highest the highest
     * @param fault why the rate does not count; empty if it does
     */
    public record Runner(String label, double rate, double lowest, double highest, String fault) {}

    /** Returns the rates on a logarithmic axis. */
    public static Figure race(List<Runner> runners) {
        Figure figure = new Figure("Sampling speed, with its range over repeats", 1, 70 + 26 * runners.size());
        double[] logs = runners.stream()
                .flatMapToDouble(each -> DoubleStream.of(each.rate(), each.lowest(), each.highest()))
                .map(Math::log10)
                .toArray();
        Panel panel = figure.panel(
                "",
                Axis.decades("Effective draws per second, of the slowest variable", logs),
                Axis.rows(runners.stream().map(Runner::label).toList()));
        for (int row = 0; row < runners.size(); row++) {
            Runner each = runners.get(row);
            panel.interval(
                    row,
                    Math.log10(each.rate()),
                    Math.log10(each.lowest()),
                    Math.log10(each.highest()),
                    each.fault().isEmpty() ? Style.BLUE : Style.VERMILION);
            panel.labelRight(row, each.fault());
        }
        return figure;
    }

    /** The last bin's height is given twice, to close its step. */
    private static double[] density(double[] values, Axis x) {
        double width = (x.high() - x.low()) / BINS;
        double[] heights = new double[BINS + 1];
        for (double value : values) {
            if (value >= x.low() && value <= x.high()) {
                heights[Math.min(BINS - 1, (int) ((value - x.low()) / width))] += 1 / (width * values.length);
            }
        }
        heights[BINS] = heights[BINS - 1];
        return heights;
    }
}
