package org.bimm.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** Convergence diagnostics as a table, as records and as figures. */
final class ConvergenceTables {
    private ConvergenceTables() {}

    static Grid variables(Convergence convergence) {
        return variables(convergence, OptionalDouble.empty());
    }

    /** With superchains, the measures that need long chains give way to those that do not. */
    static Grid variables(Convergence convergence, OptionalDouble seconds) {
        Map<String, Function<Variable, String>> columns = new LinkedHashMap<>();
        columns.put("Variable", Variable::name);
        columns.put("Mean", v -> Text.brief(v.mean()));
        columns.put("SD", v -> Text.brief(v.sd()));
        columns.put("5%", v -> Text.brief(v.quantile(0.05)));
        columns.put("95%", v -> Text.brief(v.quantile(0.95)));
        if (convergence.superchains().isPresent()) {
            columns.put(
                    "Nested R-hat",
                    v -> Text.fixed(v.rhatNested(convergence.superchains().getAsInt()), 3));
            columns.put("ESS across chains", v -> Text.fixed(v.essAcrossChains(), 0));
        } else {
            columns.put("MCSE of mean", v -> Text.brief(v.mcseMean()));
            columns.put("R-hat", v -> Text.fixed(v.rhat(), 3));
            columns.put("Bulk ESS", v -> Text.fixed(v.essBulk(), 0));
            columns.put("Tail ESS", v -> Text.fixed(v.essTail(), 0));
        }
        columns.put("Pareto k", v -> Text.fixed(v.paretoK(), 2));
        seconds.ifPresent(time -> columns.put("ESS/s", v -> Text.brief(v.essBulk() / time)));
        Grid grid = Grid.of(1, columns.keySet().toArray(String[]::new));
        convergence
                .variables()
                .forEach(v -> grid.add(
                        columns.values().stream().map(cell -> cell.apply(v)).toArray()));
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
        row.put("pareto_k", v.paretoK());
        return row;
    }

    /** Plots the variables named, and then the worst. Pairs are added only if something fails. */
    static void addFigures(Html page, Convergence convergence, List<String> first) {
        ConvergenceFigures figures = new ConvergenceFigures(convergence, first).addChains(page);
        if (!convergence.passed()) {
            figures.addPairs(page, new int[0], List.of());
        }
    }
}
