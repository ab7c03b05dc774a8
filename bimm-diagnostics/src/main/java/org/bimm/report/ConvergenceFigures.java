package org.bimm.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bimm.chart.internal.DrawsFigures;
import org.bimm.chart.internal.PairsFigure;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;

/** Chooses the variables that show a fault, and puts their figures on a page. */
final class ConvergenceFigures {
    private static final int FEWEST_PLOTTED = 4;
    private static final int MOST_PLOTTED = 12;
    private static final int PAIRED = 4;

    private final Convergence convergence;
    private final List<String> failing;
    /** Every variable that can be drawn, in order of interest. */
    private final List<String> ranked;

    private final List<String> plotted;

    /** Plots the variables named, then those that fail or have heavy tails, and then those with the largest R-hat. */
    ConvergenceFigures(Convergence convergence, List<String> first) {
        this.convergence = convergence;
        failing = convergence.failing().stream().map(Variable::name).toList();
        List<String> drawable = convergence.variables().stream()
                .filter(v -> v.isFinite() && !v.isConstant())
                .sorted(Comparator.comparingDouble(v -> Double.isNaN(v.rhat()) ? 0 : -v.rhat()))
                .map(Variable::name)
                .toList();
        List<String> wanted = Stream.of(
                        first.stream().filter(drawable::contains),
                        failing.stream(),
                        convergence.heavyTailed().stream().map(Variable::name))
                .flatMap(names -> names)
                .distinct()
                .toList();
        ranked = Stream.concat(wanted.stream(), drawable.stream()).distinct().toList();
        plotted = ranked.stream()
                .limit(Math.max(FEWEST_PLOTTED, Math.min(MOST_PLOTTED, wanted.size())))
                .toList();
    }

    /** Adds the figures that have a panel for each variable. */
    ConvergenceFigures addChains(Html page) {
        if (plotted.isEmpty()) {
            return this;
        }
        Draws shown = convergence.draws().select(plotted);
        if (convergence.superchains().isPresent()) {
            int count = convergence.superchains().getAsInt();
            page.figure(
                            "trace",
                            () -> DrawsFigures.superchainMeans(shown, count),
                            choice() + " Superchains that have forgotten their starting points overlap.")
                    .figure(
                            "ranks",
                            () -> DrawsFigures.ranks(regrouped(shown, count), "Superchain"),
                            ranksCaption("superchain"));
            return this;
        }
        page.figure(
                "trace", () -> DrawsFigures.trace(shown), choice() + " Chains that mix overlap, and have no trend.");
        if (shown.chains() > 1) {
            page.figure("ranks", () -> DrawsFigures.ranks(shown, "Chain"), ranksCaption("chain"));
        } else if (shown.iterations() > 1) {
            page.figure(
                    "ranks", () -> DrawsFigures.ranks(regrouped(shown, 2), "Half"), ranksCaption("half of the chain"));
        }
        page.figure(
                        "ess",
                        () -> DrawsFigures.essGrowth(shown),
                        "ESS should grow in proportion to the draws. If it does, a longer run will reach the dashed line. If it stays flat or falls, the chains have not explored the same posterior, and more draws may not help.")
                .figure(
                        "autocorrelation",
                        () -> DrawsFigures.autocorrelation(shown),
                        "The slower the fall to zero, the fewer the effective draws.");
        return this;
    }

    /** Adds the pairs of the worst variables, starting with those at which these divergent draws gather. */
    void addPairs(Html page, int[] divergent, List<String> sites) {
        List<String> names = Stream.of(sites, convergence.suspects(), ranked)
                .flatMap(List::stream)
                .filter(name -> !name.equals("lp__") && ranked.contains(name))
                .distinct()
                .limit(PAIRED)
                .toList();
        if (names.size() > 1) {
            Draws shown = convergence.draws().select(names);
            boolean nested = convergence.superchains().isPresent();
            page.figure(
                    "pairs",
                    () -> PairsFigure.of(
                            regrouped(shown, convergence.superchains().orElse(shown.chains())),
                            divergent,
                            nested ? "Superchain" : "Chain"),
                    "The pairs of " + Text.list(names)
                            + ". Separate clouds are modes, a thin ridge makes chains sticky, and a cloud that narrows to a neck is a funnel."
                            + (divergent.length > 0
                                    ? " Divergences that gather in one place mark a region that the sampler cannot enter."
                                    : ""));
        }
    }

    private String choice() {
        long drawn = failing.stream().filter(plotted::contains).count();
        if (drawn < failing.size()) {
            return "These plots show the worst " + drawn + " of the " + failing.size()
                    + " variables that fail; at most " + MOST_PLOTTED + " are drawn.";
        }
        return failing.isEmpty()
                ? "No variable fails. These plots show " + Text.list(plotted) + "."
                : "These plots show every variable that fails: " + Text.list(failing) + ".";
    }

    private static String ranksCaption(String unit) {
        return "Each line is the distribution function of the ranks of one " + unit
                + " among all draws, less the uniform one. If they agree, all lines keep within a panel's band about 95% of the time. The band allows for autocorrelation, so it is wide for sticky chains. An arch means lower or higher values than the rest; an S means another spread.";
    }

    /** Returns the same draws in the same order, cut into this many chains. Any left over are dropped. */
    private static Draws regrouped(Draws draws, int chains) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        draws.names()
                .forEach(name -> columns.put(name, Arrays.copyOf(draws.values(name), draws.size() / chains * chains)));
        return Draws.of(chains, columns);
    }
}
