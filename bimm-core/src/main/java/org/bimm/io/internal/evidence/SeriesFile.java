package org.bimm.io.internal.evidence;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.evidence.Headers.Kind;

/**
 * Finds the arms in a file of curves or of numbers at risk. They may be in separate columns (wide format), stacked with
 * a column of labels (long format), or in one row each.
 */
public final class SeriesFile {
    private final CaptionedTable columns;
    private final Table table;
    private final Kind kind;
    private final String ownName;
    private final Sources sources;

    /**
     * The headers that the user has named. Each applies if the file has it.
     *
     * @param time that of the times
     * @param value that of the heights or counts
     * @param arm that of the arms' labels
     */
    public record Sources(Optional<String> time, Optional<String> value, Optional<String> arm) {}

    /** Finds a file's header and columns. The kind is that of its values: survival, or numbers at risk. */
    public SeriesFile(Grid grid, Kind kind, Sources sources) {
        this.kind = kind;
        this.sources = sources;
        ownName = kind == Kind.SURVIVAL ? "survival" : "at_risk";
        columns = CaptionedTable.of(
                TransposedTable.transposed(grid, kind).orElse(grid),
                Stream.of(sources.time, sources.value, sources.arm)
                        .flatMap(Optional::stream)
                        .toList());
        table = columns.table();
    }

    /** Returns the file's columns. */
    public Table table() {
        return table;
    }

    /** Returns each arm's times and values. */
    public List<Series> arms() {
        Optional<Column> labels = sources.arm.flatMap(table::find).or(this::labelColumn);
        List<Column> rest = table.columns().stream()
                .filter(column -> !labels.equals(Optional.of(column)))
                .toList();
        List<Series> pairs = sideBySide(rest);
        List<Series> found = pairs.size() > 1 ? pairs : onOneAxis(rest);
        Optional<Column> value = sources.value.flatMap(table::find);
        boolean mayHaveGaps = kind == Kind.AT_RISK || found.size() > 1 || (value.isPresent() && rest.size() > 2);
        return found.stream()
                .filter(series -> value.isEmpty() || series.value().equals(value.get()))
                .flatMap(series -> labels.isEmpty() ? Stream.of(series) : split(series, labels.get(), found.size() > 1))
                .map(series -> mayHaveGaps ? series.withoutBlanks() : series)
                .toList();
    }

    /** A column of arms is known by its header, or else by holding several words that each start at time 0. */
    private Optional<Column> labelColumn() {
        List<Column> named = Stream.concat(columns.ofKind(Kind.ARM).stream(), columns.ofKind(Kind.GROUP).stream())
                .filter(column -> table.columns().size() > 2 && holdsLabels(column))
                .toList();
        return Stream.concat(
                        Stream.concat(
                                named.stream()
                                        .filter(column -> column.distinct().size() > 1),
                                named.stream()),
                        table.columns().stream().filter(this::restartsTime))
                .findFirst();
    }

    /** In {@code time, Placebo, Drug} the last is an arm's own column, and no column of labels. */
    private boolean holdsLabels(Column column) {
        return column.distinct().stream().noneMatch(PrintedNumbers::isNumber)
                || (!columns.ofKind(kind).isEmpty() && 2 * column.distinct().size() <= column.size())
                || restartsTime(column);
    }

    private boolean restartsTime(Column column) {
        List<Column> times = columns.ofKind(Kind.TIME);
        Kind own = Headers.kind(column.name());
        if (times.size() != 1
                || table.columns().size() < 3
                || !List.of(Kind.ARM, Kind.GROUP, Kind.UNKNOWN).contains(own)) {
            return false;
        }
        long starting = IntStream.range(0, column.size())
                .filter(row -> PrintedNumbers.rough(times.get(0).cell(row)) == 0)
                .mapToObj(column::cell)
                .distinct()
                .count();
        return starting > 1 && starting == column.distinct().size();
    }

    private static Stream<Series> split(Series series, Column labels, boolean keepLabel) {
        for (int row = 0; row < labels.size(); row++) {
            if (labels.lacks(row) && !labels.distinct().isEmpty()) {
                throw new InvalidInputException(labels.fault(row, "names no arm: give every row its arm"));
            }
        }
        return labels.distinct().isEmpty()
                ? Stream.of(series)
                : labels.distinct().stream()
                        .map(label -> series.select(
                                keepLabel ? label + " " + series.label() : label,
                                IntStream.range(0, labels.size())
                                        .filter(row -> labels.cell(row).equals(label))
                                        .toArray()));
    }

    /** Each column of times goes with the values that follow it. */
    private List<Series> sideBySide(List<Column> rest) {
        List<Series> pairs = new ArrayList<>();
        int[] starts = IntStream.range(0, rest.size())
                .filter(c -> Headers.kind(rest.get(c).name()) == Kind.TIME)
                .toArray();
        if (starts.length < 2 || (sources.time.isPresent() && sources.value.isPresent())) {
            return pairs;
        }
        for (int k = 0; k < starts.length; k++) {
            Column time = rest.get(starts[k]);
            List<Column> values =
                    values(rest.subList(starts[k] + 1, k + 1 < starts.length ? starts[k + 1] : rest.size()));
            if (values.isEmpty()) {
                return List.of();
            }
            for (Column value : values) {
                String label = Stream.of(
                                values.size() == 1 ? caption(time) : "",
                                Headers.label(value.name()),
                                Headers.label(time.name()))
                        .filter(text -> text.chars().anyMatch(Character::isLetter) || text.equals(caption(time)))
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .orElse(Integer.toString(pairs.size() + 1));
                pairs.add(new Series(label, time, value));
            }
        }
        return pairs;
    }

    private List<Series> onOneAxis(List<Column> rest) {
        // Guyot's five columns are the interval, its time, its first and last points, and the number at risk.
        boolean guyots = kind == Kind.AT_RISK && columns.unnamed() && rest.size() == 4 && holdsPointRanges(rest);
        Column time = sources.time
                .flatMap(table::find)
                .or(() -> table.find("time"))
                .or(() -> Optional.of(columns.ofKind(Kind.TIME))
                        .filter(all -> all.size() == 1)
                        .map(all -> all.get(0)))
                .or(() -> Optional.of(rest.get(0)).filter(first -> guyots || isTimeByPlace(first, rest)))
                .orElseThrow(() -> missing(kind == Kind.SURVIVAL ? "time" : "at_risk_time"));
        List<Column> others =
                rest.stream().filter(column -> !column.equals(time)).toList();
        List<Column> values = guyots && sources.value.isEmpty() ? List.of(rest.get(3)) : values(others);
        if (values.isEmpty() && others.size() == 1 && !isOtherQuantity(others.get(0))) {
            values = others;
        }
        if (values.isEmpty()) {
            throw missing(ownName);
        }
        boolean alone = values.size() == 1;
        return values.stream()
                .map(value -> new Series(
                        alone
                                        && !caption(time).isEmpty()
                                        && Headers.label(value.name()).isEmpty()
                                ? caption(time)
                                : alone || !Headers.label(value.name()).isEmpty()
                                        ? Headers.label(value.name())
                                        : value.name(),
                        time,
                        value))
                .toList();
    }

    private boolean isTimeByPlace(Column first, List<Column> rest) {
        return Headers.kind(first.name()) != kind
                && (rest.size() == 2 || (CaptionedTable.isUnnamed(first.name()) && !columns.unnamed()));
    }

    private static boolean holdsPointRanges(List<Column> rest) {
        return PrintedNumbers.rough(rest.get(1).cell(0)) <= 1;
    }

    /** Guards against mistaking numbers at risk for a curve in percentages, or a file of patients for either. */
    private boolean isOtherQuantity(Column column) {
        String key = Headers.key(column.name());
        return kind == Kind.SURVIVAL
                ? key.matches("(n|no|number)?(at)?risk|event|status")
                : key.matches("surv(ival)?|event|status");
    }

    /** Takes the column that the user named, or else those named for the quantity, or else those named for arms. */
    private List<Column> values(List<Column> candidates) {
        List<Column> chosen = candidates.stream()
                .filter(column -> sources.value.map(Table::key).equals(Optional.of(Table.key(column.name()))))
                .toList();
        List<Column> named = candidates.stream()
                .filter(column -> Headers.kind(column.name()) == kind)
                .toList();
        List<Column> own = named.stream()
                .filter(column -> Table.key(column.name()).equals(ownName))
                .toList();
        // A name such as "Low risk" is as likely an arm's as the names beside it.
        boolean plainlyNamed =
                named.stream().anyMatch(column -> Headers.label(column.name()).isEmpty());
        List<Column> arms = candidates.stream()
                .filter(column ->
                        List.of(kind, Kind.UNKNOWN, Kind.ARM, Kind.GROUP).contains(Headers.kind(column.name())))
                .filter(column -> column.distinct().stream().anyMatch(PrintedNumbers::isNumber))
                .toList();
        return !chosen.isEmpty() ? chosen : !own.isEmpty() ? own : plainlyNamed ? named : arms;
    }

    private String caption(Column column) {
        return columns.captions().get(table.columns().indexOf(column));
    }

    private InvalidInputException missing(String name) {
        return new InvalidInputException(table.source() + " does not show which column is " + Text.quote(name)
                + ": name it with `column " + name + "=SOURCE`. Its columns are: " + Text.list(table.names()) + ".");
    }
}
