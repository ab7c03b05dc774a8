package org.bimm.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.bimm.chart.internal.DrawsFigures;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** Convergence diagnostics as a table, as records and as figures. */
final class ConvergenceTables {
    private static final int PLOTTED = 4;

    private ConvergenceTables() {}

    static Grid variables(Convergence convergence) {
        Grid grid = Grid.of(1, "Variable", "Mean", "SD", "5%", "95%", "MCSE of mean", "R-hat", "Bulk ESS", "Tail ESS");
        for (Variable v : convergence.variables()) {
            grid.add(
                    v.name(),
                    Text.brief(v.mean()),
                    Text.brief(v.sd()),
                    Text.brief(v.quantile(0.05)),
                    Text.brief(v.quantile(0.95)),
                    Text.brief(v.mcseMean()),
                    Text.fixed(v.rhat(), 3),
                    Text.fixed(v.essBulk(), 0),
                    Text.fixed(v.essTail(), 0));
        }
        return grid;
    }

    static Map<String, Object> record(Variable v) {
        Map<String, Object> row = Maps.ordered(
                "name",
                v.name(),
                "mean",
                v.mean(),
                "sd",
                v.sd(),
                "rhat",
                v.rhat(),
                "ess_bulk",
                v.essBulk(),
                "ess_tail",
                v.essTail(),
                "ess_mean",
                v.essMean(),
                "mcse_mean",
                v.mcseMean(),
                "mcse_sd",
                v.mcseSd());
        for (int percent : new int[] {5, 50, 95}) {
            String name = percent == 50 ? "median" : "q" + percent;
            row.putAll(Maps.ordered(
                    name,
                    v.quantile(percent / 100.0),
                    "ess_" + name,
                    v.essQuantile(percent / 100.0),
                    "mcse_" + name,
                    v.mcseQuantile(percent / 100.0)));
        }
        return row;
    }

    /** Plots the variables named, and then those with the largest R-hat. */
    static void addFigures(Html page, Convergence convergence, List<String> first) {
        List<String> names = convergence.variables().stream()
                .filter(v -> v.isFinite() && !v.isConstant())
                .sorted(Comparator.comparing((Variable v) -> !first.contains(v.name()))
                        .thenComparingDouble(v -> Double.isNaN(v.rhat()) ? 0 : -v.rhat()))
                .limit(PLOTTED)
                .map(Variable::name)
                .toList();
        if (!names.isEmpty()) {
            Draws shown = convergence.draws().select(names);
            page.figure(
                            "trace",
                            () -> DrawsFigures.trace(shown),
                            "These plots show " + (first.isEmpty() ? "" : Text.list(first) + " and ")
                                    + "the variables with the largest R-hat. Chains that mix overlap, and have no trend.")
                    .figure(
                            "ranks",
                            () -> DrawsFigures.ranks(shown),
                            "A chain that slopes or bends differs from the others in location or spread.")
                    .figure(
                            "autocorrelation",
                            () -> DrawsFigures.autocorrelation(shown),
                            "The slower the fall to zero, the fewer the effective draws.");
        }
    }
}
