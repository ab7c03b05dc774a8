package org.bimm.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.diagnostics.Variable;
import org.bimm.diagnostics.internal.ColumnNames;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;
import org.jspecify.annotations.Nullable;

/** What is kept of another program's draws for one simulation: their ESS and the truths' ranks, or else why they have none. */
final class ImportedFit {
    /** The numbers of draws that a truth may be ranked among. With each, the central 50% and 90% intervals end at a draw. */
    static final List<Integer> KEPT = List.of(99, 39, 19);

    /** Why a simulation has no ranks, in the words of {@link Calibration.Tally}. */
    enum Fault {
        MISSING("no draws"),
        UNREADABLE("draws that cannot be read"),
        NOT_FINITE("draws that are not finite"),
        LACKS_VARIABLES("draws that lack variables"),
        SHORT("too few draws");

        final String words;

        Fault(String words) {
            this.words = words;
        }
    }

    /** The simulation, from 1. */
    final int number;

    /** By variable, the rank among each number of draws in {@link #KEPT}; 0 where there are not so many. */
    final Map<String, int[]> ranks = new LinkedHashMap<>();

    final Map<String, Double> ess = new LinkedHashMap<>();
    final List<String> warnings = new ArrayList<>();
    int size;
    int divergences;

    @Nullable
    Fault fault;

    /** What a user needs to know to mend the fault. */
    String detail = "";

    ImportedFit(int number, List<Path> files, Draws truths, SimulationFolder folder, UniformRandomProvider ties) {
        this.number = number;
        if (files.isEmpty()) {
            fail(Fault.MISSING, "Write draws-" + number + ".csv, or draws-" + number + "-*.csv for each chain.");
            return;
        }
        LoadedDraws loaded;
        Map<String, String> columns;
        try {
            loaded = DrawsFiles.read(files);
            columns = ColumnNames.match(truths.names(), loaded.draws().names());
        } catch (InvalidInputException e) {
            fail(Fault.UNREADABLE, String.valueOf(e.getMessage()));
            return;
        }
        size = loaded.draws().size();
        divergences = loaded.divergences();
        warnings.addAll(loaded.warnings());
        Map<String, double[]> values = new LinkedHashMap<>();
        columns.forEach((name, column) -> values.put(name, loaded.draws().values(column)));
        List<String> infinite = values.entrySet().stream()
                .filter(own -> !Arrays.stream(own.getValue()).allMatch(Double::isFinite))
                .map(Map.Entry::getKey)
                .toList();
        if (values.isEmpty()) {
            fail(
                    Fault.LACKS_VARIABLES,
                    "It has " + Text.list(loaded.draws().names()) + ": name the columns as the truths are, "
                            + Text.list(truths.names()) + ".");
        } else if (!infinite.isEmpty()) {
            fail(Fault.NOT_FINITE, "Look for overflow or empty cells in " + Text.list(infinite) + ".");
        } else {
            rank(Draws.of(loaded.draws().chains(), values), truths, folder.cells(number), ties);
        }
    }

    void fail(Fault why, String what) {
        fault = why;
        detail = what;
    }

    private void rank(Draws draws, Draws truths, List<SimulationFolder.Cell> all, UniformRandomProvider ties) {
        for (Variable variable : Convergence.of(draws).variables()) {
            // A discrete variable may rightly be constant. One that is stuck shows in its ranks.
            ess.put(variable.name(), Double.isNaN(variable.essBulk()) ? size : variable.essBulk());
            double[] column = draws.values(variable.name());
            rank(variable.name(), truths.value(variable.name(), number - 1), k -> column[k], ties);
        }
        List<SimulationFolder.Cell> cells =
                all.stream().filter(cell -> ranks.containsKey(cell.name())).toList();
        if (!cells.isEmpty()) {
            rank(
                    PriorTrial.LOG_LIKELIHOOD,
                    logLikelihood(cells, name -> truths.value(name, number - 1)),
                    k -> logLikelihood(cells, name -> draws.value(name, k)),
                    ties);
        }
    }

    private void rank(String name, double truth, IntToDoubleFunction draws, UniformRandomProvider ties) {
        ranks.put(
                name,
                KEPT.stream()
                        .mapToInt(kept -> size < kept ? 0 : Ranking.rank(truth, draws, size, kept, ties))
                        .toArray());
    }

    /** Any function of the data and the parameters ranks uniformly, so this one needs neither every hazard nor their multipliers. */
    private static double logLikelihood(List<SimulationFolder.Cell> cells, ToDoubleFunction<String> hazard) {
        double sum = 0;
        for (SimulationFolder.Cell cell : cells) {
            double rate = Math.max(Double.MIN_NORMAL, hazard.applyAsDouble(cell.name()));
            sum += cell.events() * Math.log(rate) - rate * cell.exposure();
        }
        return sum;
    }
}
