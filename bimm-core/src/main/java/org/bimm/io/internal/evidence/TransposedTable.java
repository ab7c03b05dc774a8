package org.bimm.io.internal.evidence;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Grid.Row;
import org.bimm.io.internal.evidence.Headers.Kind;

/** Reads numbers at risk as they are printed under a Kaplan-Meier plot: a row of times, and a row for each arm. */
final class TransposedTable {
    /** The most rows that a table under a figure is taken to have. */
    private static final int MOST_ROWS = 40;

    /** Words that name no arm without a number after them. */
    private static final Pattern NUMBERED =
            Pattern.compile("(?i)arm|group|cohort|dose|dose level|level|stage|grade|regimen");

    private static final String QUOTE_LABEL = "quote a label that ends in a number";

    private TransposedTable() {}

    /** A row, parted into its label and the cells from its first number on. */
    private record Line(Row row, String label, int start) {
        List<String> cells() {
            return row.cells().subList(start, row.size());
        }

        double[] numbers() {
            return cells().stream()
                    .mapToDouble(PrintedNumbers::rough)
                    .filter(value -> !Double.isNaN(value))
                    .toArray();
        }

        Line withNumberInLabel() {
            return new Line(row, (label + " " + cells().get(0)).strip(), start + 1);
        }

        boolean ascends() {
            double[] numbers = numbers();
            return numbers.length > 1 && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
        }
    }

    /** Returns the table transposed to one row per time, or nothing if it does not have one column per time. */
    static Optional<Grid> transposed(Grid grid, Kind kind) {
        if (grid.rows().size() > MOST_ROWS) {
            return Optional.empty();
        }
        List<Line> lines = lines(grid);
        Optional<Line> times = lines.stream()
                .filter(line -> line.ascends() && Headers.kind(line.label) == Kind.TIME)
                .findFirst()
                .or(() -> unlabelledTimes(grid, lines));
        if (times.isEmpty() || lines.size() < 2) {
            return Optional.empty();
        }
        Line axis = times.get();
        lines.remove(axis);
        // "time,0,1" above "0,20,22" is a header whose arms are numbered.
        if (lines.stream().allMatch(line -> line.start == 0 && line.row.size() == axis.row.size()) && axis.start > 0) {
            return Optional.empty();
        }
        if (grid.spaced() && kind == Kind.AT_RISK) {
            List<Line> arms = List.copyOf(lines);
            lines.replaceAll(line -> withWholeLabel(line, arms, axis));
        }
        lines.add(
                0,
                new Line(
                        axis.row,
                        axis.label.isEmpty() || Headers.kind(axis.label) != Kind.TIME ? "time" : axis.label,
                        axis.start));
        lines.replaceAll(line -> aligned(line, axis, grid.spaced()));
        List<Row> rows = new ArrayList<>();
        rows.add(new Row(
                axis.row.place(),
                IntStream.range(0, lines.size())
                        .mapToObj(i -> lines.get(i).label.isEmpty() ? "V" + (i + 1) : lines.get(i).label)
                        .toList()));
        for (int c = 0; c < axis.cells().size(); c++) {
            int offset = c;
            rows.add(new Row(
                    grid.source() + ", at time " + Text.printable(axis.cells().get(c)),
                    lines.stream()
                            .map(line -> line.row.cell(line.start + offset))
                            .toList()));
        }
        return Optional.of(new Grid(grid.source(), grid.format(), grid.notation(), false, rows));
    }

    /** Copied from a PDF, a label may stand on a line of its own above its numbers. */
    private static List<Line> lines(Grid grid) {
        List<Line> lines = new ArrayList<>();
        String above = "";
        for (Row row : grid.rows()) {
            int start = 0;
            while (start < row.size() && !startsNumbers(row, start, grid.spaced())) {
                start++;
            }
            String label = String.join(" ", row.cells().subList(0, start)).strip();
            Line line = new Line(row, label.isEmpty() ? above : label, start);
            boolean isText = line.numbers().length < 2
                    && (lines.isEmpty() || line.cells().isEmpty() || grid.spaced());
            above = isText && (grid.spaced() || row.size() == 1) && !lines.isEmpty()
                    ? String.join(" ", row.cells())
                    : "";
            if (!isText) {
                lines.add(line);
            }
        }
        return lines;
    }

    /** In {@code Drug 10 mg 20 16}, the 10 belongs to the label. */
    private static boolean startsNumbers(Row row, int index, boolean spaced) {
        String next = row.cell(index + 1);
        return PrintedNumbers.isNumber(row.cell(index))
                && (!spaced || PrintedNumbers.isBlank(next) || next.chars().anyMatch(Character::isDigit));
    }

    /** Without a label, the times are the one row that rises from 0, and no header stands above the numbers. */
    private static Optional<Line> unlabelledTimes(Grid grid, List<Line> lines) {
        List<Line> rising = lines.stream().filter(Line::ascends).toList();
        if (rising.size() != 1
                || rising.get(0).numbers().length < 3
                || rising.get(0).numbers()[0] != 0) {
            return Optional.empty();
        }
        int first = grid.rows().indexOf(lines.get(0).row);
        boolean headed = first > 0
                && grid.rows().get(first - 1).size() == lines.get(0).row.size()
                && (!grid.spaced()
                        || grid.rows().get(first - 1).cells().stream()
                                .anyMatch(cell -> Headers.kind(cell) == Kind.TIME));
        return headed ? Optional.empty() : Optional.of(rising.get(0));
    }

    /** In a row of counts that stops short, the number of cells does not show that the first belongs to the label. */
    private static Line withWholeLabel(Line line, List<Line> arms, Line axis) {
        double[] numbers = line.numbers();
        if (line.start == 0
                || numbers.length < 2
                || numbers[0] == 0
                || line.cells().size() > axis.cells().size()) {
            return line;
        }
        boolean numbered = NUMBERED.matcher(line.label).matches();
        if (numbered && numbers[0] < numbers[1]) {
            return line.withNumberInLabel();
        }
        boolean shared = arms.stream()
                        .filter(arm -> arm.label.equalsIgnoreCase(line.label))
                        .count()
                > 1;
        if (shared || (numbered && (arms.size() > 1 || line.label.equalsIgnoreCase("dose")))) {
            throw new InvalidInputException(line.row.place() + ": the label may be " + Text.quote(line.label) + " or "
                    + Text.quote(line.withNumberInLabel().label) + ": " + QUOTE_LABEL
                    + ", or give the arm a name of its own.");
        }
        return line;
    }

    private static Line aligned(Line line, Line axis, boolean spaced) {
        if (line.row.equals(axis.row)) {
            return line;
        }
        Line moved = line;
        if (!spaced && axis.start > 0 && line.start > axis.start) {
            moved = new Line(line.row, line.row.cell(axis.start - 1), axis.start);
        } else if (line.cells().size() > axis.cells().size()
                && line.numbers().length > 1
                && line.numbers()[0] < line.numbers()[1]) {
            // In "Arm 1 20 16", the 1 is too small to be the first count.
            moved = line.withNumberInLabel();
        }
        if (moved.cells().size() > axis.cells().size()) {
            throw new InvalidInputException(
                    line.row.place() + " has " + moved.cells().size() + " values for "
                            + axis.cells().size()
                            + " times: give each value a time, and " + QUOTE_LABEL + ".");
        }
        return moved;
    }
}
