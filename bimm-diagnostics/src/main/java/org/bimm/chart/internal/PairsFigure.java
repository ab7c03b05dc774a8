package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;

/** Scatter plots of each pair of a few variables. */
public final class PairsFigure {
    private static final int MOST_POINTS = 1600;
    private static final int MOST_MARKED = 400;
    /** A positive variable is drawn in logarithms if its 99% quantile is this many times its 1% quantile. */
    private static final double WIDE_RANGE = 30;

    private PairsFigure() {}

    /** A variable as it is drawn. */
    private static final class Coordinate {
        private final double[] values;
        private final String label;

        Coordinate(Draws draws, String name) {
            double[] raw = draws.values(name);
            double[] sorted = Stats.sorted(raw);
            boolean wide = sorted[0] > 0 && Stats.quantile(sorted, 0.99) > WIDE_RANGE * Stats.quantile(sorted, 0.01);
            values = wide ? Arrays.stream(raw).map(Math::log).toArray() : raw;
            label = wide ? "log(" + Style.label(name) + ")" : Style.label(name);
        }

        double[] at(int[] draws) {
            return Arrays.stream(draws).mapToDouble(k -> values[k]).toArray();
        }

        Axis axis(int[] draws) {
            return Axis.linear(label, at(draws));
        }
    }

    /**
     * Returns the pairs of two or more finite variables, thinned evenly. With divergent draws, which count from 0 through chain after chain, those
     * are marked; without, each chain has its colour. {@code unit} is what the legend calls a chain.
     */
    public static Figure of(Draws draws, int[] divergent, String unit) {
        int count = draws.names().size();
        int[] shown = Stats.thinned(IntStream.range(0, draws.size()).toArray(), MOST_POINTS);
        int[] marked = Stats.thinned(divergent, MOST_MARKED);
        int[] both =
                IntStream.concat(Arrays.stream(shown), Arrays.stream(marked)).toArray();
        Figure figure = new Figure("Pairs of variables", count == 2 ? 1 : 3, count == 2 ? 420 : 250);
        if (marked.length == 0) {
            DrawsFigures.keys(figure, unit, draws.chains(), Style.DOTTED);
        } else {
            figure.key("Draws", Style.BLUE, Style.DOTTED)
                    .key(
                            "Divergent transitions"
                                    + (marked.length < divergent.length
                                            ? ", " + marked.length + " of " + divergent.length
                                            : ""),
                            Style.VERMILION,
                            Style.DOTTED);
        }
        List<Coordinate> coordinates =
                draws.names().stream().map(name -> new Coordinate(draws, name)).toList();
        for (int i = 0; i < count; i++) {
            for (int j = i + 1; j < count; j++) {
                Coordinate y = coordinates.get(i);
                Coordinate x = coordinates.get(j);
                Panel panel = figure.panel("", x.axis(both), y.axis(both));
                for (int c = 0; c < draws.chains(); c++) {
                    int chain = c;
                    int[] own = Arrays.stream(shown)
                            .filter(k -> k / draws.iterations() == chain)
                            .toArray();
                    panel.dots(
                            x.at(own),
                            y.at(own),
                            Style.faded(marked.length == 0 ? Style.series(c) : Style.BLUE, 0.4),
                            3);
                }
                panel.dots(x.at(marked), y.at(marked), Style.VERMILION, 4.5);
            }
        }
        return figure;
    }
}
