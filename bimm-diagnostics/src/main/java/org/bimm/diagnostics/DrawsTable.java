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
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.DelimitedText;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;

/** Reads chains from delimited text: the layout of R's posterior, CmdStan's, or plain columns of draws. */
final class DrawsTable {
    private static final List<String> INDEXES = List.of(".chain", ".iteration", ".draw");
    private static final Pattern STAN_INDEX = Pattern.compile("([^.]+)\\.(\\d[\\d.]*)");

    private DrawsTable() {}

    static List<Chain> read(Source source, List<String> notes, List<String> warnings) {
        Table table = DelimitedText.read(source, INDEXES, true);
        notes.addAll(table.notes());
        boolean stan = table.has("lp__");
        int warmup = new StanHeader(source).warmupRows(table.rows(), warnings);
        if (warmup > 0) {
            notes.add("Skipped " + warmup + " saved warm-up draws in " + source.name() + ".");
        }
        Decimals decimals = table.columns().get(0).notation().among(table.columns());
        Faults faults = new Faults();
        Map<String, double[]> columns = new LinkedHashMap<>();
        Optional<Column> chainColumn = table.find(".chain").or(() -> table.find("chain"));
        Optional<Column> iterationColumn = table.find(".iteration").or(() -> table.find("iteration"));
        for (Column column : table.columns()) {
            String name = column.name();
            boolean index = INDEXES.contains(name.toLowerCase(Locale.ROOT))
                    || chainColumn.equals(Optional.of(column))
                    || iterationColumn.equals(Optional.of(column));
            if (!index && isText(column, decimals)) {
                notes.add("Column " + Text.quote(name) + " holds no numbers, and is left out.");
            } else if (!index && (!stan || !name.endsWith("__") || name.equals("lp__") || name.equals("divergent__"))) {
                if (columns.put(stan ? bracketed(name) : name, numbers(column, decimals, faults)) != null) {
                    faults.add(source.name() + " has two columns called " + Text.quote(name) + ": rename one.");
                }
            }
        }
        double[] divergent = stan ? columns.remove("divergent__") : null;
        if (columns.isEmpty() || columns.keySet().stream().allMatch(name -> !Double.isNaN(decimals.parse(name)))) {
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
            Map<String, double[]> own = new LinkedHashMap<>();
            columns.forEach((name, values) ->
                    own.put(name, rows.stream().mapToDouble(row -> values[row]).toArray()));
            chains.add(new Chain(
                    source.name() + (chain.isEmpty() ? "" : " chain " + chain),
                    own,
                    divergent == null
                            ? 0
                            : (int) rows.stream()
                                    .filter(row -> divergent[row] > 0)
                                    .count()));
        });
        return chains;
    }

    private static void order(List<Integer> rows, double[] iteration, Optional<Column> column, Faults faults) {
        rows.sort(Comparator.comparingDouble(row -> iteration[row]));
        for (int k = 1; k < rows.size() && column.isPresent(); k++) {
            if (!(iteration[rows.get(k - 1)] < iteration[rows.get(k)])) {
                faults.add(
                        column.get(),
                        rows.get(k),
                        "is missing or repeated within its chain: number each chain's draws once");
            }
        }
    }

    private static double[] numbers(Column column, Decimals decimals, Faults faults) {
        double[] values = new double[column.size()];
        for (int row = 0; row < values.length; row++) {
            OptionalDouble value = Chain.parse(column.cell(row), decimals);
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
}
