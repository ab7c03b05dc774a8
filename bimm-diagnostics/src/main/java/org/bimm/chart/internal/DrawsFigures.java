package org.bimm.chart.internal;

import java.awt.BasicStroke;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;

/** Figures of how chains mixed, with a panel per variable and a colour per chain. Variables must be finite. */
public final class DrawsFigures {
    private static final int MOST_POINTS = 500;
    private static final int STAGES = 10;
    private static final int LAGS = 40;
    private static final int KEYS = 8;

    private DrawsFigures() {}

    /** Returns the draws against iteration, thinned evenly to at most 500 per chain. */
    public static Figure trace(Draws draws) {
        return trace(draws, "Traces", "Chain");
    }

    /** Returns the mean of each superchain's chains against iteration. */
    public static Figure superchainMeans(Draws draws, int superchains) {
        int each = draws.chains() / superchains;
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : draws.names()) {
            double[] values = draws.values(name);
            double[] means = new double[superchains * draws.iterations()];
            for (int k = 0; k < values.length; k++) {
                means[k / draws.iterations() / each * draws.iterations() + k % draws.iterations()] += values[k] / each;
            }
            columns.put(name, means);
        }
        return trace(Draws.of(superchains, columns), "Means over the chains of each superchain", "Superchain");
    }

    private static Figure trace(Draws draws, String title, String unit) {
        int stride = (draws.iterations() + MOST_POINTS - 1) / MOST_POINTS;
        int[] shown = IntStream.range(0, draws.iterations())
                .filter(i -> i % stride == 0)
                .toArray();
        double[] x = Arrays.stream(shown).mapToDouble(i -> i + 1).toArray();
        Figure figure = keys(
                figure(title + (stride > 1 ? ", one draw in " + stride : ""), draws),
                unit,
                draws.chains(),
                Style.SOLID);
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
                if (chain.length == 1) {
                    panel.point(1, chain[0], Style.series(c));
                }
            }
        }
        return figure;
    }

    /** Returns the rank ECDFs of two or more chains within their simultaneous band. {@code unit} is what the legend calls a chain. */
    public static Figure ranks(Draws draws, String unit) {
        Figure figure =
                keys(figure("Rank ECDFs, with a simultaneous 95% band", draws), unit, draws.chains(), Style.SOLID);
        double[] x = RankEcdf.ranks();
        for (String name : draws.names()) {
            RankEcdf ecdf = new RankEcdf(draws.byChain(name));
            double[] heights = Stream.concat(Stream.of(ecdf.lower(), ecdf.upper()), Arrays.stream(ecdf.differences()))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            Panel panel = figure.panel(
                            Style.label(name),
                            Axis.linear(
                                    ecdf.isWeak() ? "Fractional rank (ESS too low to judge)" : "Fractional rank", x),
                            Axis.linear("ECDF − uniform", heights))
                    .band(x, ecdf.lower(), ecdf.upper(), Style.GREY);
            for (int c = 0; c < draws.chains(); c++) {
                panel.line(x, ecdf.differences()[c], Style.series(c), Style.SOLID);
            }
        }
        return figure;
    }

    /** Returns the bulk and tail ESS of the first tenth of every chain, the first two tenths, and so on. */
    public static Figure essGrowth(Draws draws) {
        Figure figure = figure("ESS against the number of draws", draws)
                .key("Bulk", Style.BLUE, Style.SOLID)
                .key("Tail", Style.VERMILION, Style.SOLID)
                .key("Needed: 100 per chain", Style.INK, Style.DASHED);
        List<Convergence> stages = IntStream.rangeClosed(1, STAGES)
                .map(stage -> Math.max(1, (int) ((long) stage * draws.iterations() / STAGES)))
                .distinct()
                .mapToObj(length -> Convergence.of(first(draws, length)))
                .toList();
        double[] x = stages.stream().mapToDouble(stage -> stage.draws().size()).toArray();
        double needed = (double) Convergence.MIN_ESS_PER_CHAIN * draws.chains();
        for (String name : draws.names()) {
            double[] bulk = stages.stream()
                    .mapToDouble(stage -> stage.variable(name).essBulk())
                    .toArray();
            double[] tail = stages.stream()
                    .mapToDouble(stage -> stage.variable(name).essTail())
                    .toArray();
            double[] heights = Stream.of(bulk, tail, new double[] {0, needed})
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            figure.panel(Style.label(name), Axis.linear("Draws in all", 0, draws.size()), Axis.linear("ESS", heights))
                    .horizontal(needed, Style.INK, Style.DASHED)
                    .line(x, bulk, Style.BLUE, Style.SOLID)
                    .line(x, tail, Style.VERMILION, Style.SOLID);
        }
        return figure;
    }

    /** Returns each chain's autocorrelation at the first lags. */
    public static Figure autocorrelation(Draws draws) {
        Figure figure = keys(figure("Autocorrelation", draws), "Chain", draws.chains(), Style.SOLID);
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

    private static Draws first(Draws draws, int length) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : draws.names()) {
            columns.put(
                    name,
                    Arrays.stream(draws.byChain(name))
                            .flatMapToDouble(chain -> Arrays.stream(chain, 0, length))
                            .toArray());
        }
        return Draws.of(draws.chains(), columns);
    }

    private static Figure figure(String title, Draws draws) {
        return new Figure(title, Math.min(2, draws.names().size()), 200);
    }

    static Figure keys(Figure figure, String unit, int chains, BasicStroke stroke) {
        for (int c = 0; c < Math.min(KEYS, chains); c++) {
            figure.key(
                    (c == 0 ? unit + " " : "") + (c + 1) + (c + KEYS < chains ? ", " + (c + 1 + KEYS) + "…" : ""),
                    Style.series(c),
                    stroke);
        }
        return figure;
    }
}
