package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.DelimitedText;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.TableBuilder;

/** Reads chains from delimited text: the layout of R's posterior, CmdStan's, ArviZ's, or plain columns of draws. */
final class DrawsTable {
    private static final List<String> INDEXES = List.of(".chain", ".iteration", ".draw");
    private static final String WEIGHTS = ".log_weight";
    private static final Pattern STAN_INDEX = Pattern.compile("([^.]+)\\.(\\d[\\d.]*)");

    /** Fewer rows than this could count upwards by chance. */
    private static final int FEWEST_COUNTED = 20;

    private DrawsTable() {}

    static List<Chain> read(Source source, List<String> notes, List<String> warnings) {
        StanHeader header = new StanHeader(source);
        List<String> expected = Stream.concat(INDEXES.stream(), Stream.of(TableBuilder.INDEX_OF_PAIRS))
                .toList();
        Table table = wide(DelimitedText.read(source, expected, true), notes);
        boolean stan = header.isGenerated() || table.names().stream().anyMatch(name -> name.endsWith("__"));
        if (header.isGenerated()) {
            notes.add(source.name() + " holds generated quantities, so it does not show the sampler's divergences.");
        }
        int warmup = header.warmupRows(table.rows(), warnings);
        if (warmup > 0) {
            notes.add("Skipped " + warmup + " saved warm-up draws in " + source.name() + ".");
        }
        Decimals decimals = table.columns().get(0).notation().among(table.columns());
        Faults faults = new Faults();
        Map<String, double[]> columns = new LinkedHashMap<>();
        Optional<Column> chainColumn = chainColumn(table);
        Optional<Column> iterationColumn = iterationColumn(table);
        SamplerColumns sampler = new SamplerColumns(table, decimals, faults);
        for (Column column : table.columns()) {
            String name = column.name();
            boolean index = INDEXES.contains(name.toLowerCase(Locale.ROOT))
                    || chainColumn.equals(Optional.of(column))
                    || iterationColumn.equals(Optional.of(column))
                    || sampler.includes(column);
            if (name.equals(WEIGHTS)) {
                warnings.add(
                        source.name() + " has the weights " + WEIGHTS
                                + ", which are left out, so every result is of the unweighted draws. To apply them, resample first, as with posterior::resample_draws.");
            } else if (!index && (isText(column, decimals) || countsRows(column))) {
                notes.add("Column " + Text.quote(name)
                        + (countsRows(column) ? " only counts the rows" : " holds no numbers") + ", and is left out.");
            } else if (!index) {
                double[] values = numbers(column, decimals, faults);
                if (columns.put(stan ? bracketed(name) : name, values) != null) {
                    faults.addToHeader(source.name() + " has two columns called " + Text.quote(name) + ": rename one.");
                }
            }
        }
        if (!hasHeader(List.copyOf(columns.keySet()), decimals)) {
            faults.add(source.name() + " names no variable: give it a header with a name for each column of draws.");
        }
        double[] iteration = iterationColumn
                .map(column -> numbers(column, decimals, faults))
                .orElseGet(
                        () -> IntStream.range(0, table.rows()).asDoubleStream().toArray());
        Map<String, List<Integer>> rowsByChain =
                new TreeMap<>(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
        for (int row = warmup; row < table.rows(); row++) {
            String chain = chainColumn.isPresent() ? chainColumn.get().cell(row) : "";
            if (chainColumn.isPresent() && Column.isMissing(chain)) {
                faults.add(chainColumn.get(), row, "names no chain: fill it in");
            }
            rowsByChain.computeIfAbsent(chain, unused -> new ArrayList<>()).add(row);
        }
        rowsByChain.values().forEach(rows -> order(rows, iteration, iterationColumn, faults));
        faults.throwIfAny();
        List<Chain> chains = new ArrayList<>();
        rowsByChain.forEach((chain, rows) -> {
            int[] kept = rows.stream().mapToInt(Integer::intValue).toArray();
            Map<String, double[]> own = new LinkedHashMap<>();
            columns.forEach((name, values) -> own.put(name, select(values, kept)));
            // A time in the comments is one chain's.
            ChainStatistics statistics =
                    sampler.of(kept, header.maxTreeDepth(), rowsByChain.size() == 1 ? header.seconds() : Double.NaN);
            chains.addAll(SideBySide.split(
                    new Chain(source.name() + (chain.isEmpty() ? "" : " chain " + chain), own, statistics)));
        });
        return chains;
    }

    /** Returns the file with a row for each draw. */
    private static Table wide(Table read, List<String> notes) {
        notes.addAll(read.notes());
        Table table = read.find(TableBuilder.INDEX_OF_PAIRS)
                .map(pairs -> withIndexes(read, pairs))
                .orElse(read);
        Optional<Column> chain = chainColumn(table);
        if (chain.isPresent() && chain.get().cell(0).equals("draw")) {
            throw new InvalidInputException(read.source()
                    + " has a column for each draw: transpose it, as with .T in pandas, so that each draw is a row.");
        }
        Optional<Column> iteration = iterationColumn(table);
        if (chain.isEmpty() || iteration.isEmpty()) {
            return table;
        }
        List<Column> others = table.columns().stream()
                .filter(column -> !column.equals(chain.get())
                        && !column.equals(iteration.get())
                        && !INDEXES.contains(column.name())
                        && !countsRows(column))
                .toList();
        return LongLayout.widened(table, List.of(chain.get(), iteration.get()), others, notes);
    }

    /** ArviZ's dataset_to_dataframe labels each row with its chain and draw, as in (0, 1). */
    private static Table withIndexes(Table table, Column pairs) {
        List<Column> columns = new ArrayList<>(table.without(pairs.name()).columns());
        columns.add(
                pairs.where(".chain", row -> true).mapped(row -> pairs.cell(row).replaceAll("^\\(|,.*", "")));
        columns.add(pairs.where(".iteration", row -> true)
                .mapped(row -> pairs.cell(row).replaceAll(".*, |\\)$", "")));
        return new Table(table.source(), table.format(), columns, table.rows(), table.notes());
    }

    private static Optional<Column> chainColumn(Table table) {
        return table.first(".chain", "chain", "chain__");
    }

    private static Optional<Column> iterationColumn(Table table) {
        return table.first(".iteration", "iteration")
                .or(() -> Stream.of("iter", "iter__", "draw")
                        .map(table::find)
                        .flatMap(Optional::stream)
                        .filter(DrawsTable::isWhole)
                        .findFirst());
    }

    /** A first row of numbers is a draw, unless it counts the columns from 0 as pandas does. */
    private static boolean hasHeader(List<String> names, Decimals decimals) {
        return names.stream().anyMatch(name -> Double.isNaN(decimals.parse(name)))
                || (names.size() > 2
                        && IntStream.range(0, names.size())
                                .allMatch(j -> names.get(j).equals(Integer.toString(j))));
    }

    private static void order(List<Integer> rows, double[] iteration, Optional<Column> column, Faults faults) {
        rows.sort(Comparator.comparingDouble(row -> iteration[row]));
        for (int k = 1; k < rows.size() && column.isPresent(); k++) {
            if (!(iteration[rows.get(k - 1)] < iteration[rows.get(k)])) {
                faults.add(
                        column.get(),
                        rows.get(k),
                        "is missing or repeated within its chain: number each chain's draws once, or in a long table give every draw one row for each observation");
            }
        }
    }

    private static double[] select(double[] values, int[] rows) {
        double[] chosen = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            chosen[k] = values[rows[k]];
        }
        return chosen;
    }

    static double[] numbers(Column column, Decimals decimals, Faults faults) {
        double[] values = new double[column.size()];
        for (int row = 0; row < values.length; row++) {
            double finite = column.number(row, decimals);
            OptionalDouble value =
                    Double.isNaN(finite) ? Chain.parse(column.cell(row), decimals) : OptionalDouble.of(finite);
            if (value.isEmpty()) {
                faults.add(column, row, "is not a number written like the others: correct it, or remove the column");
            }
            values[row] = value.orElse(Double.NaN);
        }
        return values;
    }

    /** Stan writes theta.2.3 for theta[2,3]. */
    private static String bracketed(String name) {
        Matcher parts = STAN_INDEX.matcher(name);
        return parts.matches() ? parts.group(1) + "[" + parts.group(2).replace('.', ',') + "]" : name;
    }

    private static boolean isText(Column column, Decimals decimals) {
        return IntStream.range(0, column.size())
                        .mapToObj(column::cell)
                        .filter(cell -> !Column.isMissing(cell))
                        .allMatch(cell -> Chain.parse(cell, decimals).isEmpty()
                                && cell.chars().anyMatch(Character::isLetter))
                && !column.distinct().isEmpty();
    }

    private static boolean isWhole(Column column) {
        return IntStream.range(0, column.size())
                .allMatch(row -> column.cell(row).matches("\\d+(\\.0*)?"));
    }

    /** R and pandas give their row numbers names such as X and Unnamed: 0. */
    private static boolean countsRows(Column column) {
        int first = column.cell(0).equals("0") ? 0 : 1;
        return column.size() > FEWEST_COUNTED
                && IntStream.range(0, column.size())
                        .allMatch(row -> column.cell(row).equals(Integer.toString(first + row)));
    }
}
