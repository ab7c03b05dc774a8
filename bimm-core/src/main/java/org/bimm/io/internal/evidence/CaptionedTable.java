package org.bimm.io.internal.evidence;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Grid.Row;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.evidence.Headers.Kind;

/**
 * A file of evidence with one row per time, and any captions above its headers. A column without a header is called V1,
 * V2 and so on, as in R.
 *
 * @param table the columns, without one that numbers the rows
 * @param captions what stands above each column's header, which is where WebPlotDigitizer names its curves
 */
public record CaptionedTable(Table table, List<String> captions) {
    private static final int LOOK_AHEAD = 50;

    /**
     * Finds the header, if there is one, below any title.
     *
     * @param named headers that the user has named
     */
    public static CaptionedTable of(Grid grid, Collection<String> named) {
        List<String> keys = named.stream().map(Table::key).toList();
        Predicate<String> known = cell -> Headers.kind(cell) != Kind.UNKNOWN || keys.contains(Table.key(cell));
        List<Row> rows = grid.rows();
        int first = firstOfData(grid, known);
        List<Row> data = rows.subList(first, rows.size());
        boolean headed = first > 0 && filled(rows.get(first - 1)) > 1;
        List<String> names = new ArrayList<>(headed ? rows.get(first - 1).cells() : List.of());
        Row above = headed && first > 1 && !grid.spaced() ? rows.get(first - 2) : new Row("", List.of());
        int width = headed ? names.size() : data.get(0).size();
        if (headed && namesPairs(names, data)) {
            above = rows.get(first - 1);
            width++;
            names = IntStream.range(0, width)
                    .mapToObj(c -> c % 2 == 0 ? "X" : "Y")
                    .toList();
        }
        int skipped = headed && hasRowNames(width, data) ? 1 : 0;
        requireWidth(grid, data, width + skipped);
        List<Column> columns = new ArrayList<>();
        List<String> captions = new ArrayList<>();
        for (int c = 0; c < width; c++) {
            String name = headed ? names.get(c) : "";
            columns.add(grid.column(name.isEmpty() ? "V" + (c + 1) : name, data, c + skipped));
            captions.add(above.cell(c));
        }
        int from = isIndex(columns, headed && names.get(0).isEmpty(), keys) ? 1 : 0;
        return new CaptionedTable(
                new Table(grid.source(), grid.format(), columns.subList(from, width), data.size(), List.of()),
                captions.subList(from, width));
    }

    /** Returns whether the file gives its columns no names but V1, V2 and so on. */
    public boolean unnamed() {
        return table.names().stream().allMatch(CaptionedTable::isUnnamed);
    }

    /** Returns the columns of a kind. */
    public List<Column> ofKind(Kind kind) {
        return table.columns().stream()
                .filter(column -> Headers.kind(column.name()) == kind)
                .toList();
    }

    static boolean isUnnamed(String header) {
        return header.matches("V\\d+");
    }

    private static int firstOfData(Grid grid, Predicate<String> known) {
        List<Row> rows = grid.rows();
        for (int i = 0; i < Math.min(LOOK_AHEAD, rows.size()); i++) {
            Row row = rows.get(i);
            long numbers = count(row, PrintedNumbers::isNumber);
            boolean belowHeader = i > 0
                    && filled(rows.get(i - 1)) > 1
                    && (count(rows.get(i - 1), known) > 1
                            ? row.size() >= rows.get(i - 1).size() || !grid.spaced()
                            : row.size() == rows.get(i - 1).size());
            // "time,0,1" is a header whose arms are numbered.
            boolean namesTime =
                    Headers.kind(row.cell(0)) == Kind.TIME && row.cell(0).length() > 3 && !belowHeader;
            if (numbers > 0 && !namesTime && (belowHeader || (numbers > 1 && 2 * numbers > filled(row)))) {
                // A row of dashes below the header is faulty data, and no second header.
                boolean stray = i > 1
                        && count(rows.get(i - 1), known) == 0
                        && count(rows.get(i - 2), known) > 1
                        && rows.get(i - 2).size() == row.size();
                return stray ? i - 1 : i;
            }
        }
        throw new InvalidInputException(grid.source() + (rows.isEmpty() ? " is empty" : " has no rows of numbers")
                + ": it needs a row of column names, then the data.");
    }

    /** Recognises a row of captions, such as {@code Placebo,,Drug,} above two pairs of columns. */
    private static boolean namesPairs(List<String> names, List<Row> data) {
        return names.size() % 2 == 1
                && data.get(0).size() == names.size() + 1
                && IntStream.range(0, names.size()).allMatch(c -> names.get(c).isEmpty() == (c % 2 == 1));
    }

    /** R's write.table gives its column of row names no header at all. */
    private static boolean hasRowNames(int width, List<Row> data) {
        return data.size() > 1
                && data.stream().allMatch(row -> row.size() == width + 1)
                && data.stream().map(row -> row.cell(0)).distinct().count() == data.size();
    }

    private static void requireWidth(Grid grid, List<Row> data, int width) {
        for (Row row : data) {
            if (row.size() > width || (grid.spaced() && row.size() < width)) {
                throw new InvalidInputException(
                        row.place() + " has " + Text.count(row.size(), "field")
                                + " but the table has " + Text.count(width, "column") + " (it starts with "
                                + Text.quote(row.cell(0))
                                + "): give each column a header and each row a field for it, quote text that holds the separator, and remove notes below the data.");
            }
        }
    }

    /**
     * Recognises a column of row numbers. Times can also be 0, 1, 2, so it counts as one only if a column of times
     * follows. R names such a column X when it reads the file back.
     */
    private static boolean isIndex(List<Column> columns, boolean blank, List<String> named) {
        Column first = columns.get(0);
        if (columns.size() < 3 || named.contains(Table.key(first.name()))) {
            return false;
        }
        boolean timeFollows = Headers.kind(columns.get(1).name()) == Kind.TIME;
        double start = PrintedNumbers.rough(first.cell(0));
        boolean counts = (start == 0 || start == 1)
                && IntStream.range(0, first.size())
                        .allMatch(row -> PrintedNumbers.rough(first.cell(row)) == start + row);
        if (Headers.kind(first.name()) == Kind.TIME) {
            return first.name().equalsIgnoreCase("x") && counts && timeFollows;
        }
        Column second = columns.get(1);
        boolean ascends = PrintedNumbers.rough(second.cell(0)) < PrintedNumbers.rough(second.cell(second.size() - 1));
        return (blank && (timeFollows || second.name().equals("V1"))) || (counts && (timeFollows || ascends));
    }

    private static long filled(Row row) {
        return count(row, cell -> !cell.isEmpty());
    }

    private static long count(Row row, Predicate<String> test) {
        return row.cells().stream().filter(test).count();
    }
}
