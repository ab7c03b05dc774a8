package org.bimm.io.internal;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Stats;

/**
 * A tuned twin of {@link DelimitedText} for what samplers write: a header, then bare numbers between commas, with comments anywhere. It parses the
 * numbers straight from the bytes. It declines anything else, and leaves every error message to the general reader.
 */
public final class NumericText {
    /** The general reader sees this many rows, and decides what the header is. */
    private static final int SAMPLE = 60;

    private final Source source;
    private final byte[] bytes;
    private final List<Line> lines = new ArrayList<>();
    private final IdentityHashMap<Column, double[]> numbers = new IdentityHashMap<>();
    private final Table table;

    /** A line that is not a comment: its number, and its bytes without the line break. */
    private record Line(int number, int from, int to) {}

    private NumericText(Source source, Collection<String> expectedHeaders) {
        this.source = source;
        bytes = source.bytes();
        table = (findLines() && lines.size() > SAMPLE + 1 && lines.size() <= Limits.ROWS
                        ? sample(expectedHeaders)
                        : Optional.<Table>empty())
                .flatMap(this::whole)
                .orElseGet(() -> DelimitedText.read(source, expectedHeaders, true));
    }

    /** Reads what {@link DelimitedText#read} does with comments on, and the same table. */
    public static NumericText read(Source source, Collection<String> expectedHeaders) {
        return new NumericText(source, expectedHeaders);
    }

    /** Returns the cells. */
    public Table table() {
        return table;
    }

    /** Returns a column's numbers, if it is one of the table's and all were parsed on the way. */
    public Optional<double[]> numbers(Column column) {
        return Optional.ofNullable(numbers.get(column));
    }

    /** Returns false at a comment that the general reader may take for something else. */
    private boolean findLines() {
        for (int from = 0, number = 1, end; from < bytes.length; from = end + 1, number++) {
            end = indexOf('\n', from, bytes.length);
            int to = end > from && bytes[end - 1] == '\r' ? end - 1 : end;
            if (bytes[from] == '#') {
                if ((to > from + 1 && bytes[from + 1] != ' ') || indexOf('\r', from, to) < to) {
                    return false;
                }
            } else if (to > from) {
                lines.add(new Line(number, from, to));
            }
        }
        return true;
    }

    private Optional<Table> sample(Collection<String> expectedHeaders) {
        if (indexOf('\r', lines.get(0).from, lines.get(0).to) < lines.get(0).to) {
            return Optional.empty();
        }
        try {
            Source start = new Source(source.name(), Arrays.copyOf(bytes, lines.get(SAMPLE + 1).from));
            return Optional.of(DelimitedText.read(start, expectedHeaders, true))
                    .filter(head -> head.rows() == SAMPLE
                            && head.notes().isEmpty()
                            && head.format().startsWith("comma"));
        } catch (InvalidInputException e) {
            return Optional.empty();
        }
    }

    private Optional<Table> whole(Table head) {
        int width = head.columns().size();
        int rows = lines.size() - 1;
        // Each cell takes at least a byte, so a header far wider than the rows claims no memory.
        if ((long) rows * width > bytes.length) {
            return Optional.empty();
        }
        Limits.requireMemory(source.name(), bytes.length + 36L * rows * width);
        double[][] values = new double[width][rows];
        int[] ends = new int[rows * width];
        for (int row = 0; row < rows; row++) {
            if (!parse(row, values, ends)) {
                return Optional.empty();
            }
        }
        List<Column> columns = IntStream.range(0, width)
                .mapToObj(c -> new Column(
                        head.columns().get(c).name(),
                        rows,
                        row -> text(
                                c == 0 ? lines.get(row + 1).from : ends[row * width + c - 1] + 1,
                                ends[row * width + c]),
                        row -> source.name() + ", line " + lines.get(row + 1).number,
                        head.columns().get(c).notation(),
                        false))
                .toList();
        for (int c = 0; c < width; c++) {
            if (!Double.isNaN(Stats.sum(values[c]))) {
                numbers.put(columns.get(c), values[c]);
            }
        }
        return Optional.of(new Table(head.source(), head.format(), columns, rows, List.of()));
    }

    /** Returns whether the row has a bare cell for each column. One that is not a number, such as inf, is stored as NaN. */
    private boolean parse(int row, double[][] values, int[] ends) {
        Line line = lines.get(row + 1);
        int from = line.from;
        for (int c = 0; c < values.length; c++) {
            int to = indexOf(',', from, line.to);
            if ((to == line.to) != (c == values.length - 1)) {
                return false;
            }
            double value = ShortDecimal.parse(bytes, from, to);
            if (Double.isNaN(value)) {
                if (!isBare(from, to)) {
                    return false;
                }
                value = Decimals.POINT.parse(text(from, to));
            }
            values[c][row] = value;
            ends[row * values.length + c] = to;
            from = to + 1;
        }
        return true;
    }

    private boolean isBare(int from, int to) {
        return to > from
                && to - from <= ShortDecimal.LONGEST
                && IntStream.range(from, to)
                        .allMatch(at -> bytes[at] > 0
                                && (Character.isLetterOrDigit(bytes[at]) || "+-.".indexOf(bytes[at]) >= 0));
    }

    private int indexOf(char wanted, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != wanted) {
            at++;
        }
        return at;
    }

    private String text(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    }
}
