package org.bimm.io.internal;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes CSV. Undefined numbers are empty, booleans are 0 and 1, and no text can become a spreadsheet formula. */
public final class Csv {
    private final CsvWriter writer;
    private final Writer out;

    private Csv(Writer out, Collection<String> header) {
        this.out = out;
        writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        row(header);
    }

    /** Returns a whole table, whose header is the keys of its first row. */
    public static String of(List<Map<String, Object>> rows) {
        StringWriter text = new StringWriter();
        stream(text, rows.stream());
        return text.toString();
    }

    /** Writes the same as its rows are produced. */
    public static void stream(Writer out, Stream<Map<String, Object>> rows) {
        List<Csv> begun = new ArrayList<>();
        rows.forEachOrdered(row -> {
            if (begun.isEmpty()) {
                begun.add(new Csv(out, row.keySet()));
            }
            begun.get(0).row(row.values());
        });
        begun.forEach(Csv::flush);
    }

    /** Writes a row. */
    public void row(Collection<?> values) {
        List<String> cells = new ArrayList<>(values.size());
        for (Object value : values) {
            cells.add(cell(value));
        }
        writer.writeRecord(cells);
    }

    /** Writes a file atomically, as its rows are produced. */
    public static void write(Path file, Collection<String> header, Consumer<Csv> rows) {
        AtomicFiles.writeText(file, table(header, rows));
    }

    /** Writes the same for a table of numbers alone, which need no quotes and so are quicker. The columns that pass the test hold whole numbers. */
    public static void writeNumbers(Path file, Collection<String> header, IntPredicate isWhole, Stream<double[]> rows) {
        AtomicFiles.writeBytes(file, out -> {
            new Csv(new OutputStreamWriter(out, StandardCharsets.UTF_8), header).flush();
            NumberLine line = new NumberLine(header.size(), isWhole);
            for (Iterator<double[]> each = rows.iterator(); each.hasNext(); ) {
                line.write(each.next(), out);
            }
        });
    }

    /** Returns the writing of a table, as its rows are produced. */
    public static AtomicFiles.TextContent table(Collection<String> header, Consumer<Csv> rows) {
        return out -> {
            Csv csv = new Csv(out, header);
            rows.accept(csv);
            csv.flush();
        };
    }

    /** Returns text without the apostrophes that keep a spreadsheet from running it. */
    public static String unguarded(String cell) {
        return cell.replaceFirst("^'+(?=\\s*[-=+@])", "");
    }

    private void flush() {
        try {
            writer.flush();
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String number(double value) {
        return Double.isFinite(value)
                ? NumberOutput.toString(value, true)
                : Double.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
    }

    private static String cell(Object value) {
        if (value instanceof Double number) {
            return number(number);
        }
        if (value instanceof Number) {
            return value.toString();
        }
        if (value instanceof Boolean flag) {
            return flag ? "1" : "0";
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(Csv::cell).orElse("");
        }
        String text = value instanceof List<?> list
                ? list.stream().map(String::valueOf).collect(Collectors.joining(" | "))
                : value.toString();
        String visible = text.stripLeading();
        // Spreadsheets show what follows an apostrophe as text.
        return !visible.isEmpty() && ("=+-@".indexOf(visible.charAt(0)) >= 0 || text.charAt(0) < ' ')
                ? "'" + text
                : text;
    }
}
