package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Streams;

/** Figures of how chains mixed, with a panel per variable and a colour per chain. Variables must be finite. */
public final class DrawsFigures {
    private static final int MOST_POINTS = 500;
    private static final int BINS = 20;
    private static final int LAGS = 40;
    private static final int KEYS = 8;

    private DrawsFigures() {}

    /** Returns the draws against iteration, thinned evenly to at most 500 per chain. */
    public static Figure trace(Draws draws) {
        int stride = (draws.iterations() + MOST_POINTS - 1) / MOST_POINTS;
        int[] shown = IntStream.range(0, draws.iterations())
                .filter(i -> i % stride == 0)
                .toArray();
        double[] x = Arrays.stream(shown).mapToDouble(i -> i + 1).toArray();
        Figure figure = figure("Traces" + (stride > 1 ? ", one draw in " + stride : ""), draws);
        for (String name : draws.names()) {
            Panel panel = figure.panel(
                    Style.label(name),
                    Axis.linear("Iteration", 0, draws.iterations()),
                    Axis.linear("Value", draws.values(name)));
            double[][] chains = draws.byChain(name);
            for (int c = 0; c < chains.length; c++) {
                double[] chain = chains[c];
                panel.line(
                        x,
                        Arrays.stream(shown).mapToDouble(i -> chain[i]).toArray(),
                        Style.faded(Style.series(c), 0.55),
                        Style.THIN);
            }
        }
        return figure;
    }

    /** Returns each chain's histogram of its ranks among all draws, which is flat if the chains agree. */
    public static Figure ranks(Draws draws) {
        Figure figure = figure("Ranks within all draws: flat if the chains agree", draws);
        double[] edges = IntStream.rangeClosed(0, BINS)
                .mapToDouble(i -> 100.0 * i / BINS)
                .toArray();
        for (String name : draws.names()) {
            double[] values = draws.values(name);
            // Shuffled first, so that tied draws are not ranked by their chain.
            int[] shuffled = IndexSort.of(
                    Streams.of(0, "rank ties", 0).doubles(values.length).toArray());
            int[] order = IndexSort.of(
                    Arrays.stream(shuffled).mapToDouble(k -> values[k]).toArray());
            double[][] counts = new double[draws.chains()][BINS + 1];
            for (int rank = 0; rank < order.length; rank++) {
                counts[shuffled[order[rank]] / draws.iterations()][(int) ((long) rank * BINS / order.length)]++;
            }
            Panel panel = figure.panel(
                    Style.label(name),
                    Axis.linear("Rank (percentile)", edges),
                    Axis.linear(
                            "Draws",
                            Arrays.stream(counts)
                                    .flatMapToDouble(Arrays::stream)
                                    .toArray()));
            for (int c = 0; c < counts.length; c++) {
                counts[c][BINS] = counts[c][BINS - 1];
                panel.steps(edges, counts[c], Style.series(c), Style.THIN);
            }
            panel.horizontal((double) draws.iterations() / BINS, Style.INK, Style.DASHED);
        }
        return figure;
    }

    /** Returns each chain's autocorrelation at the first lags. */
    public static Figure autocorrelation(Draws draws) {
        Figure figure = figure("Autocorrelation", draws);
        double[] lags = IntStream.range(0, Math.min(LAGS + 1, draws.iterations()))
                .asDoubleStream()
                .toArray();
        for (Variable variable : Convergence.of(draws).variables()) {
            List<double[]> curves = IntStream.range(0, draws.chains())
                    .mapToObj(c -> Arrays.copyOf(variable.autocorrelation(c), lags.length))
                    .toList();
            Panel panel = figure.panel(
                    Style.label(variable.name()),
                    Axis.linear("Lag", lags),
                    Axis.linear(
                            "Autocorrelation",
                            DoubleStream.concat(
                                            DoubleStream.of(0, 1),
                                            curves.stream().flatMapToDouble(Arrays::stream))
                                    .toArray()));
            for (int c = 0; c < curves.size(); c++) {
                panel.line(lags, curves.get(c), Style.series(c), Style.THIN);
            }
        }
        return figure;
    }

    private static Figure figure(String title, Draws draws) {
        Figure figure = new Figure(title, Math.min(2, draws.names().size()), 200);
        for (int c = 0; c < Math.min(KEYS, draws.chains()); c++) {
            figure.key(
                    (c == 0 ? "Chain " : "") + (c + 1) + (c + KEYS < draws.chains() ? ", " + (c + 1 + KEYS) + "…" : ""),
                    Style.series(c),
                    Style.SOLID);
        }
        return figure;
    }
}
