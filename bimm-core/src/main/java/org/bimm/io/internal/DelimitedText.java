package org.bimm.io.internal;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Text;

/** Reads text separated by commas, semicolons, tabs or bars. */
public final class DelimitedText {
    /** In order of preference: commas also occur in numbers and titles. */
    private static final String SEPARATORS = "\t;|,";

    private static final List<String> SEPARATOR_NAMES = List.of("tab", "semicolon", "bar", "comma");
    private static final int SAMPLE_LINES = 50;

    private DelimitedText() {}

    /** Reads a table, passing over lines that start with {@code #} if {@code comments} is set. */
    public static Table read(Source source, Collection<String> expectedHeaders, boolean comments) {
        return read(source, expectedHeaders, comments, Optional.empty());
    }

    static Table read(Source source, Collection<String> expectedHeaders, boolean comments, Optional<Decimals> stated) {
        TableBuilder table = new TableBuilder(source.name(), "line", expectedHeaders, true);
        Dialect dialect = scan(
                source.name(),
                TextDecoder.of(source),
                comments,
                (cells, line) -> table.add(line, cells, 0, cells.size()));
        return table.build(dialect.format(), new Notation(source.name(), dialect.dotMayGroup(), stated));
    }

    /** How some text was found to be written. */
    record Dialect(String format, boolean dotMayGroup) {}

    /** Hands each row's cells, and its line, to a reader. The cells are overwritten by the next row's. */
    static Dialect scan(String name, TextDecoder text, boolean comments, ObjIntConsumer<Cells> rows) {
        try {
            int kind = separator(text, comments);
            char separator = SEPARATORS.charAt(kind);
            PlainLines plain = new PlainLines(separator, comments);
            if (text.extendsAscii()) {
                try (InputStream in = text.bytes()) {
                    plain.scan(in, rows);
                }
            }
            TextDecoder rest = text.afterAscii(plain.bytes());
            parse(name, rest, separator, comments, plain.lines(), rows);
            return new Dialect(SEPARATOR_NAMES.get(kind) + "-separated text, " + rest.charset(), separator == ';');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Does the same with the general parser, for text that comes after so many lines. */
    private static void parse(
            String name,
            TextDecoder text,
            char separator,
            boolean comments,
            int linesBefore,
            ObjIntConsumer<Cells> rows)
            throws IOException {
        RowHandler handler = new RowHandler(name, linesBefore);
        int line = linesBefore;
        try (CsvReader<Cells> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .commentStrategy(comments ? CommentStrategy.READ : CommentStrategy.NONE)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(hasSpaceBesideQuote(text, separator))
                .allowUnclosedQuote(false)
                .build(handler, text.reader())) {
            for (Cells row : reader) {
                line = handler.line();
                if (handler.comment.isEmpty()) {
                    rows.accept(row, line);
                } else if (handler.comment.matches("(?s)#(N/A|[A-Z/0]+[!?])([,;\t|].*)?")) {
                    throw new InvalidInputException(name + ", line " + line + " starts with a spreadsheet error, "
                            + Text.quote(handler.comment) + ": put a number or NA there.");
                }
            }
        } catch (CsvParseException e) {
            if (e.getCause() instanceof InvalidInputException refusal) {
                throw refusal;
            }
            throw new InvalidInputException(
                    name + " cannot be split into fields " + (line == 0 ? "in its first line" : "after line " + line)
                            + (line == 0 ? ". Spaces do not separate fields, so from R use write.csv. Otherwise" : ":")
                            + " look there for an unclosed quote, text after a closing quote, or a row past the limits of "
                            + Limits.COLUMNS + " columns and " + Limits.CELL + " characters a cell.");
        }
    }

    /** Gathers the fields of a row as FastCSV finds them. */
    private static final class RowHandler extends AbstractBaseCsvCallbackHandler<Cells> {
        private final Cells cells = new Cells();
        private final Supplier<String> place;
        private final int linesBefore;

        /** The whole line, if it is a comment. */
        private String comment = "";

        RowHandler(String name, int linesBefore) {
            this.linesBefore = linesBefore;
            place = () -> name + ", line " + line();
        }

        int line() {
            return linesBefore + (int) getStartingLineNumber();
        }

        @Override
        protected void handleBegin(long line) {
            cells.clear();
            comment = "";
        }

        @Override
        protected void handleField(int index, char[] text, int from, int length, boolean quoted) {
            if (index > Limits.COLUMNS) {
                throw new CsvParseException("Too many fields");
            }
            TableBuilder.requireCellLength(length, place);
            cells.add(text, from, length);
        }

        @Override
        protected void handleComment(char[] text, int from, int length) {
            comment = "#" + new String(text, from, length);
        }

        @Override
        protected Cells buildRecord() {
            return cells;
        }
    }

    /** FastCSV takes a slower path when it must allow for padding around quotes, so it is asked to only where there may be some. */
    private static boolean hasSpaceBesideQuote(TextDecoder text, char separator) throws IOException {
        char[] block = new char[1 << 14];
        block[0] = separator;
        try (BufferedReader reader = text.reader()) {
            for (int count; (count = reader.read(block, 1, block.length - 1)) > 0; ) {
                // Each block begins with the last character of the one before.
                String part = new String(block, 0, count + 1);
                for (int at = part.indexOf('"'); at >= 0; at = part.indexOf('"', at + 1)) {
                    if ((at > 0 && isPadding(block[at - 1], separator))
                            || (at < count && isPadding(block[at + 1], separator))) {
                        return true;
                    }
                }
                block[0] = block[count];
            }
        }
        return false;
    }

    private static boolean isPadding(char c, char separator) {
        return c != separator && c <= ' ' && c != '\n' && c != '\r';
    }

    /** Chooses the separator that the most lines have equally often, outside quotes. */
    private static int separator(TextDecoder text, boolean comments) throws IOException {
        List<int[]> counts = new ArrayList<>();
        try (BufferedReader reader = text.readerOfAscii()) {
            for (String line; counts.size() < SAMPLE_LINES && (line = reader.readLine()) != null; ) {
                if (!line.isBlank() && !(comments && line.startsWith("#"))) {
                    counts.add(count(line));
                }
            }
        }
        int best = SEPARATORS.length() - 1;
        int mostLines = 0;
        for (int kind = 0; kind < SEPARATORS.length(); kind++) {
            for (int[] line : counts) {
                int alike = 0;
                for (int[] other : counts) {
                    alike += line[kind] > 0 && other[kind] == line[kind] ? 1 : 0;
                }
                if (alike > mostLines) {
                    best = kind;
                    mostLines = alike;
                }
            }
        }
        return best;
    }

    private static int[] count(String line) {
        int[] count = new int[SEPARATORS.length()];
        boolean quoted = false;
        for (int i = 0; i < line.length(); i++) {
            quoted ^= line.charAt(i) == '"';
            int kind = quoted ? -1 : SEPARATORS.indexOf(line.charAt(i));
            if (kind >= 0) {
                count[kind]++;
            }
        }
        return count;
    }
}
