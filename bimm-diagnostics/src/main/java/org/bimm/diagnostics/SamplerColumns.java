package org.bimm.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;

/** The columns in which Stan or ArviZ describes the sampler's transitions. They are not variables. */
final class SamplerColumns {
    /** How ArviZ's name for one of them starts. */
    private static final String ARVIZ = "('sample_stats', '";

    private final Optional<Column> divergent;
    private final Optional<Column> reachedLimit;
    private final Optional<double[]> energy;
    private final Optional<double[]> depth;
    private final Decimals decimals;

    SamplerColumns(Table table, Decimals decimals, Faults faults) {
        this.decimals = decimals;
        divergent = table.first("divergent__", "n_divergent__", "diverging", ARVIZ + "diverging')");
        reachedLimit = named(table, ARVIZ + "reached_max_treedepth')");
        energy = named(table, "energy__", ARVIZ + "energy')")
                .map(column -> DrawsTable.numbers(column, decimals, faults));
        depth = named(table, "treedepth__", ARVIZ + "tree_depth')")
                .map(column -> DrawsTable.numbers(column, decimals, faults));
    }

    /** Returns whether this is the sampler's own column. The log density counts as a variable. */
    boolean includes(Column column) {
        String name = column.name();
        return divergent.equals(Optional.of(column))
                || (name.endsWith("__") && !name.equals("lp__"))
                || (name.startsWith(ARVIZ) && !name.equals(ARVIZ + "lp')"));
    }

    /** Summarises the chain in these rows. */
    ChainStatistics of(int[] rows, OptionalInt depthLimit, double seconds) {
        OptionalInt atLimit = OptionalInt.empty();
        if (reachedLimit.isPresent()) {
            atLimit = OptionalInt.of(flagged(reachedLimit.get(), rows).size());
        } else if (depth.isPresent() && depthLimit.isPresent()) {
            atLimit = OptionalInt.of((int) in(depth.get(), rows)
                    .filter(d -> d >= depthLimit.getAsInt())
                    .count());
        }
        return new ChainStatistics(
                divergent.map(flags -> flagged(flags, rows)).orElse(List.of()),
                energy.map(all -> ebfmi(in(all, rows).toArray())).orElse(Double.NaN),
                depth.map(all -> in(all, rows)
                                .filter(Double::isFinite)
                                .mapToInt(d -> (int) d)
                                .max())
                        .orElse(OptionalInt.empty()),
                atLimit,
                seconds);
    }

    /** Matches exactly, since a model's own variable may be called energy. */
    private static Optional<Column> named(Table table, String... names) {
        return table.columns().stream()
                .filter(column -> List.of(names).contains(column.name()))
                .findFirst();
    }

    private List<Integer> flagged(Column flags, int[] rows) {
        return IntStream.range(0, rows.length)
                .filter(i -> flags.cell(rows[i]).equalsIgnoreCase("true") || decimals.parse(flags.cell(rows[i])) > 0)
                .boxed()
                .toList();
    }

    private static DoubleStream in(double[] values, int[] rows) {
        return IntStream.of(rows).mapToDouble(row -> values[row]);
    }

    private static double ebfmi(double[] energy) {
        double changes = 0;
        for (int i = 1; i < energy.length; i++) {
            changes += (energy[i] - energy[i - 1]) * (energy[i] - energy[i - 1]);
        }
        return changes / energy.length / Stats.variance(energy);
    }
}
