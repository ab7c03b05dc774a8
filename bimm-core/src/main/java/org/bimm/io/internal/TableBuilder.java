package org.bimm.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * Makes a {@link Table} of raw rows, for every format: it finds the header below any title, skips empty rows, drops
 * R's row names, holds the limits, and stores cells compactly.
 */
public final class TableBuilder {
    /** Where a reader expects this header, it is given to an unnamed first column of pairs such as {@code (0, 1)}. */
    public static final String INDEX_OF_PAIRS = "(chain, draw)";

    /** How many rows are read before the layout of a table is decided. */
    static final int LOOK_AHEAD = 50;

    /** Bytes of heap that a row needs once it is a patient. */
    private static final int BYTES_PER_ROW = 250;

    private final String source;
    private final String unit;
    private final Set<String> expected = new HashSet<>();
    private final boolean fixedWidth;
    private final List<Raw> pending = new ArrayList<>();
    private final List<Grid.Row> title = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private IntPredicate declaredText = column -> false;
    private List<String> header = List.of();

    /** The rows, one after another. */
    private Cells stored = new Cells();

    private int[] lines = {};
    private int rows;

    private record Raw(int line, List<String> cells) {}

    /**
     * Starts a table.
     *
     * @param unit what the format calls a row in messages
     * @param expectedHeaders names that tell the header from a title
     * @param fixedWidth whether a row shorter than the header is a fault
     */
    public TableBuilder(String source, String unit, Collection<String> expectedHeaders, boolean fixedWidth) {
        this.source = source;
        this.unit = unit;
        this.fixedWidth = fixedWidth;
        for (String name : expectedHeaders) {
            expected.add(Table.key(name));
        }
    }

    /** Sets the header, for formats that know it. */
    public void header(List<String> names) {
        requireWidth(source, names.size());
        header = names;
    }

    /** Says which columns the format declares to be text. */
    void declareText(IntPredicate columns) {
        declaredText = columns;
    }

    /** Takes the next row. */
    public void add(int line, List<String> raw) {
        List<String> cells = cleaned(raw, () -> place(line));
        if (filled(cells) == 0) {
            return;
        }
        if (!header.isEmpty()) {
            store(line, cells);
            return;
        }
        requireWidth(place(line), cells.size());
        pending.add(new Raw(line, cells));
        if (pending.size() == LOOK_AHEAD) {
            chooseHeader();
        }
    }

    /** Takes a stretch of cells as the next row. */
    void add(int line, Cells cells, int from, int to) {
        if (to - from == header.size() && !cells.areEmpty(from, to)) {
            stored.add(cells, from, to);
            endRow(line);
        } else {
            add(line, cells.get(from, to));
        }
    }

    /** Takes rows that are not empty and are as wide as the header, given their cells, which it may keep, and their lines. */
    void addAll(Cells cells, int[] more) {
        if (rows == 0) {
            stored = cells;
        } else {
            stored.add(cells, 0, cells.size());
        }
        if (rows + more.length > lines.length) {
            lines = Arrays.copyOf(lines, 2 * rows + more.length);
        }
        System.arraycopy(more, 0, lines, rows, more.length);
        rows += more.length;
        requireWithinLimits();
    }

    /** Refuses a cell of so many characters if that is past the limit. */
    static void requireCellLength(int length, Supplier<String> place) {
        if (length > Limits.CELL) {
            throw Limits.exceeded(place.get(), Limits.CELL, "characters in a cell", "look for an unclosed quote");
        }
    }

    /** Returns a row's cells without padding, and with their accents composed. */
    static List<String> cleaned(List<String> raw, Supplier<String> place) {
        List<String> cells = new ArrayList<>(raw.size());
        for (String cell : raw) {
            requireCellLength(cell.length(), place);
            cells.add(Cells.cleaned(cell));
        }
        return cells;
    }

    /** Ends the table, and returns nothing if it has no data. */
    Optional<Table> buildIfAny(String format, Notation notation) {
        if (!pending.isEmpty()) {
            chooseHeader();
        }
        return rows == 0 ? Optional.empty() : Optional.of(build(format, notation));
    }

    /** Ends the table, and refuses one without data. */
    public Table build(String format, Notation notation) {
        if (!pending.isEmpty()) {
            chooseHeader();
        }
        if (rows == 0) {
            throw new InvalidInputException(source + (header.isEmpty() ? " is empty" : " has a header but no rows")
                    + ": it needs a row of column names, then the data.");
        }
        if (filled(header) == 0) {
            throw new InvalidInputException(source + " names none of its columns: give each a name.");
        }
        int width = header.size();
        int[] named =
                IntStream.range(0, width).filter(c -> !header.get(c).isEmpty()).toArray();
        double[][] numbers = stored.numbers(width, named);
        List<Column> columns = new ArrayList<>();
        for (int k = 0; k < named.length; k++) {
            int first = named[k];
            double[] own = numbers[k];
            columns.add(new Column(
                    header.get(first),
                    rows,
                    row -> stored.get(first + row * width),
                    row -> own[row],
                    row -> stored.areEqual(first + row * width, stored, first + (row - 1) * width),
                    Double.isNaN(Stats.sum(own)) ? null : own,
                    row -> place(lines[row]),
                    notation,
                    declaredText.test(first)));
        }
        return new Table(source, format, columns, rows, List.copyOf(notes), this::asWritten);
    }

    private List<Grid.Row> asWritten() {
        List<Grid.Row> all = new ArrayList<>(title);
        all.add(new Grid.Row(source + ", header", header));
        for (int row = 0; row < rows; row++) {
            all.add(new Grid.Row(place(lines[row]), stored.get(row * header.size(), (row + 1) * header.size())));
        }
        return all;
    }

    private void chooseHeader() {
        int widest = 0;
        for (Raw row : pending) {
            widest = Math.max(widest, filled(row.cells));
        }
        int best = 0;
        int bestScore = -1;
        for (int i = 0; i < pending.size(); i++) {
            int score = 2 * filled(pending.get(i).cells) > widest ? 1 : 0;
            int known = 0;
            for (String cell : pending.get(i).cells) {
                known += expected.contains(Table.key(cell)) ? 1 : 0;
            }
            score += known > 1 ? known : 0;
            if (score > bestScore) {
                best = i;
                bestScore = score;
            }
        }
        List<String> names = new ArrayList<>(pending.get(best).cells);
        List<Raw> data = pending.subList(best + 1, pending.size());
        if (fixedWidth
                && hasRowNames(names.size(), data.stream().map(Raw::cells).toList())) {
            names.add(0, "");
        }
        if (names.get(0).isEmpty()
                && expected.contains(Table.key(INDEX_OF_PAIRS))
                && data.stream().allMatch(row -> row.cells.get(0).matches("\\(\\d+, \\d+\\)"))) {
            names.set(0, INDEX_OF_PAIRS);
        }
        if (best > 0) {
            notes.add("The header is on " + unit + " " + pending.get(best).line
                    + "; what stands above it was taken for a title.");
        }
        for (Raw row : pending.subList(0, best)) {
            title.add(new Grid.Row(place(row.line), row.cells));
        }
        header(names);
        for (Raw row : data) {
            store(row.line, row.cells);
        }
        pending.clear();
    }

    /** R's write.table gives its column of row names no header at all. */
    static boolean hasRowNames(int width, List<List<String>> data) {
        Set<String> names = new HashSet<>();
        boolean lastIsUsed = false;
        for (List<String> row : data) {
            if (row.size() != width + 1 || !names.add(row.get(0))) {
                return false;
            }
            lastIsUsed |= !row.get(width).isEmpty();
        }
        return lastIsUsed && data.size() > 1;
    }

    /** Refuses a row that lacks a named column's field, or has a value past the header's end. */
    static void requireFields(String place, List<String> header, List<String> cells) {
        int width = header.size();
        if (filled(cells.size() < width ? header.subList(cells.size(), width) : cells.subList(width, cells.size()))
                > 0) {
            throw new InvalidInputException(
                    place + " has " + Text.count(cells.size(), "field") + " but the header has " + width
                            + " (it starts with " + Text.quote(cells.get(0))
                            + "): give each row a field for every column, quote text that holds the separator, and remove notes below the data.");
        }
    }

    private void store(int line, List<String> cells) {
        int width = header.size();
        if (fixedWidth && cells.size() != width) {
            requireFields(place(line), header, cells);
        }
        for (int c = 0; c < width; c++) {
            stored.add(c < cells.size() ? cells.get(c) : "");
        }
        endRow(line);
    }

    private void endRow(int line) {
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, Math.max(LOOK_AHEAD, 2 * rows));
        }
        lines[rows++] = line;
        if (rows % LOOK_AHEAD == 0 || rows > Limits.ROWS || stored.length() + stored.size() > Limits.BYTES) {
            requireWithinLimits();
        }
    }

    private void requireWithinLimits() {
        if (rows > Limits.ROWS) {
            throw Limits.exceeded(source, Limits.ROWS, "rows", "keep only the rows that the analysis needs");
        }
        if (stored.length() + stored.size() > Limits.BYTES) {
            throw Limits.exceeded(source, Limits.BYTES, "characters", "keep only the columns that the analysis needs");
        }
        Limits.requireMemory(source, 4L * stored.length() + 20L * stored.size() + (long) rows * BYTES_PER_ROW);
    }

    private String place(int line) {
        return source + ", " + unit + " " + line;
    }

    private static void requireWidth(String place, int width) {
        if (width > Limits.COLUMNS) {
            throw Limits.exceeded(place, Limits.COLUMNS, "columns", "keep only those that the analysis needs");
        }
    }

    private static int filled(List<String> cells) {
        int count = 0;
        for (String cell : cells) {
            count += cell.isEmpty() ? 0 : 1;
        }
        return count;
    }
}
