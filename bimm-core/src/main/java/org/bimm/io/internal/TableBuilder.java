package org.bimm.io.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Text;

/**
 * Makes a {@link Table} of raw rows, for every format: it finds the header below any title, skips empty rows, drops
 * R's row names, holds the limits, and stores cells compactly.
 */
public final class TableBuilder {
    /** Where a reader expects this header, it is given to an unnamed first column of pairs such as {@code (0, 1)}. */
    public static final String INDEX_OF_PAIRS = "(chain, draw)";

    private static final int LOOK_AHEAD = 50;
    private static final int FIRST_COMBINING = 0x300;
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
    private StringBuilder[] text = {};
    private int[][] ends = {};
    private int[] lines = {};
    private int rows;
    private long stored;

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
        text = new StringBuilder[names.size()];
        Arrays.setAll(text, unused -> new StringBuilder());
        ends = new int[names.size()][0];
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

    /** Returns a row's cells without padding, and with their accents composed. */
    static List<String> cleaned(List<String> raw, Supplier<String> place) {
        List<String> cells = new ArrayList<>(raw.size());
        for (String cell : raw) {
            if (cell.length() > Limits.CELL) {
                throw Limits.exceeded(place.get(), Limits.CELL, "characters in a cell", "look for an unclosed quote");
            }
            cells.add(composed(trim(cell)));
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
        List<Column> columns = new ArrayList<>();
        for (int c = 0; c < header.size(); c++) {
            StringBuilder all = text[c];
            int[] end = ends[c];
            if (!header.get(c).isEmpty()) {
                columns.add(new Column(
                        header.get(c),
                        rows,
                        row -> all.substring(row == 0 ? 0 : end[row - 1], end[row]),
                        row -> place(lines[row]),
                        notation,
                        declaredText.test(c)));
            }
        }
        return new Table(source, format, columns, rows, List.copyOf(notes), this::asWritten);
    }

    private List<Grid.Row> asWritten() {
        List<Grid.Row> all = new ArrayList<>(title);
        all.add(new Grid.Row(source + ", header", header));
        for (int row = 0; row < rows; row++) {
            List<String> cells = new ArrayList<>();
            for (int c = 0; c < header.size(); c++) {
                cells.add(text[c].substring(row == 0 ? 0 : ends[c][row - 1], ends[c][row]));
            }
            all.add(new Grid.Row(place(lines[row]), cells));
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
        if (fixedWidth && hasRowNames(names.size(), data)) {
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
    private static boolean hasRowNames(int width, List<Raw> data) {
        Set<String> names = new HashSet<>();
        boolean lastIsUsed = false;
        for (Raw row : data) {
            if (row.cells.size() != width + 1 || !names.add(row.cells.get(0))) {
                return false;
            }
            lastIsUsed |= !row.cells.get(width).isEmpty();
        }
        return lastIsUsed && data.size() > 1;
    }

    private void store(int line, List<String> cells) {
        int width = header.size();
        if (fixedWidth
                && (cells.size() < width
                                ? filled(header.subList(cells.size(), width))
                                : filled(cells.subList(width, cells.size())))
                        > 0) {
            throw new InvalidInputException(
                    place(line) + " has " + Text.count(cells.size(), "field") + " but the header has " + width
                            + " (it starts with " + Text.quote(cells.get(0))
                            + "): give each row a field for every column, quote text that holds the separator, and remove notes below the data.");
        }
        if (rows == lines.length) {
            grow();
        }
        for (int c = 0; c < width; c++) {
            if (c < cells.size()) {
                text[c].append(cells.get(c));
                stored += cells.get(c).length();
            }
            ends[c][rows] = text[c].length();
        }
        if (stored > Limits.BYTES) {
            throw Limits.exceeded(source, Limits.BYTES, "characters", "keep only the columns that the analysis needs");
        }
        lines[rows++] = line;
        if (rows % LOOK_AHEAD == 0) {
            Limits.requireMemory(source, 4 * stored + rows * (BYTES_PER_ROW + 16L * width));
        }
    }

    private void grow() {
        if (rows == Limits.ROWS) {
            throw Limits.exceeded(source, Limits.ROWS, "rows", "keep only the rows that the analysis needs");
        }
        int room = Math.min(Limits.ROWS, Math.max(LOOK_AHEAD, 2 * rows));
        lines = Arrays.copyOf(lines, room);
        for (int c = 0; c < ends.length; c++) {
            ends[c] = Arrays.copyOf(ends[c], room);
        }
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

    /** Strips spaces, those that do not break or show included, and the end-of-file mark of DOS. */
    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    /** An accent may be written with its letter or after it. */
    private static String composed(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) >= FIRST_COMBINING) {
                return Normalizer.normalize(cell, Normalizer.Form.NFC);
            }
        }
        return cell;
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }
}
