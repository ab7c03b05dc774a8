package org.bimm.io.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.bimm.internal.Limits;

/** Reads text as a {@link Grid}, whether it is delimited or has only spaces between its cells. */
final class TextGrid {
    private static final int SAMPLE_LINES = 50;
    private static final int BYTES_PER_CELL = 64;
    private static final Pattern DIGIT = Pattern.compile("\\d");
    private static final Pattern DELIMITER = Pattern.compile("[\t;|,]");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"|\\([^()]*+\\)");
    private static final Pattern SPACED_NUMBERS = Pattern.compile("[^\t;|,]*+(,\\d[^\t;|,]*+){0,99}");
    private static final Pattern NUMBER_AFTER_NUMBER = Pattern.compile("[\\d)] +-?\\d");

    /** Quoted text, or else a word or a usual header of several words, with what follows it in brackets. */
    private static final Pattern CELL = Pattern.compile(
            "\"([^\"]*+)\"|(?:(?:(?:no\\.?|n|numbers?|patients)\\h+)?at\\h+risk|(?:lower|upper)\\h+\\d+%\\h+ci"
                    + "|(?:overall\\h+)?survival(?:\\h+(?:probability|time))?|time\\h+in\\h+\\w+)?"
                    + "[^\\h(\\[]*+(?:\\h*+[(\\[][^)\\]]*+[)\\]]\\H*+|\\H*+)",
            Pattern.CASE_INSENSITIVE);

    private final String name;
    private final List<Grid.Row> rows = new ArrayList<>();
    private long bytes;

    private TextGrid(String name) {
        this.name = name;
    }

    static Grid read(Source source, Optional<Decimals> stated) {
        TextGrid grid = new TextGrid(source.name());
        TextDecoder text = TextDecoder.of(source);
        try {
            boolean spaced = isSpaced(text);
            DelimitedText.Dialect dialect = spaced
                    ? grid.scanSpaced(text)
                    : DelimitedText.scan(
                            source.name(), text, false, (cells, line) -> grid.add(cells.get(0, cells.size()), line));
            return new Grid(
                    source.name(),
                    dialect.format(),
                    new Notation(source.name(), dialect.dotMayGroup(), stated),
                    spaced,
                    grid.rows);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns whether spaces separate the cells, judging by the lines that contain a digit. */
    private static boolean isSpaced(TextDecoder text) throws IOException {
        try (BufferedReader reader = text.reader()) {
            List<String> lines = reader.lines()
                    .filter(line -> DIGIT.matcher(line).find())
                    .limit(SAMPLE_LINES)
                    .map(line -> QUOTED.matcher(line.strip()).replaceAll("()"))
                    .toList();
            return 2 * lines.stream().filter(TextGrid::isDelimited).count() <= lines.size() && !lines.isEmpty();
        }
    }

    /** In {@code 1,5 0,9} the commas belong to the numbers. In {@code Stage 2 3,1.5,0.9} they do not. */
    private static boolean isDelimited(String line) {
        boolean commasAreInNumbers = SPACED_NUMBERS.matcher(line).matches()
                && NUMBER_AFTER_NUMBER.matcher(line).find()
                && Pattern.compile(" +")
                        .splitAsStream(line)
                        .filter(word -> word.contains(","))
                        .allMatch(word ->
                                !Double.isNaN(Decimals.POINT.parse(word)) || !Double.isNaN(Decimals.COMMA.parse(word)));
        return DELIMITER.matcher(line).find() && !commasAreInNumbers;
    }

    private DelimitedText.Dialect scanSpaced(TextDecoder text) throws IOException {
        try (BufferedReader reader = text.reader()) {
            int number = 0;
            for (String line; (line = reader.readLine()) != null; ) {
                add(
                        CELL.matcher(line)
                                .results()
                                .filter(found -> !found.group().isEmpty())
                                .limit(Limits.COLUMNS + 1L)
                                .map(TextGrid::unquoted)
                                .toList(),
                        ++number);
            }
        }
        return new DelimitedText.Dialect("space-separated text, " + text.charset(), false);
    }

    private static String unquoted(MatchResult cell) {
        return cell.group(1) == null ? cell.group() : cell.group(1);
    }

    private void add(List<String> cells, int line) {
        String place = name + ", line " + line;
        if (cells.size() > Limits.COLUMNS) {
            throw Limits.exceeded(place, Limits.COLUMNS, "columns", "keep only those that the analysis needs");
        }
        if (rows.size() > Limits.ROWS) {
            throw Limits.exceeded(name, Limits.ROWS, "rows", "keep only the rows that the analysis needs");
        }
        Grid.Row row = new Grid.Row(place, TableBuilder.cleaned(cells, () -> place));
        if (row.size() > 0) {
            rows.add(row);
            bytes += place.length() + BYTES_PER_CELL * (row.size() + 3L);
            if (rows.size() % SAMPLE_LINES == 0) {
                Limits.requireMemory(name, bytes);
            }
        }
    }
}
