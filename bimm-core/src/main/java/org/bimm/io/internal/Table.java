package org.bimm.io.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * Columns of equal length, read from any format.
 *
 * @param source the name of the file
 * @param format how the file was understood, such as {@code comma-separated text, UTF-8}
 * @param columns the named columns
 * @param rows the number of rows of data
 * @param notes what was passed over
 * @param asWritten gives the file's rows, with its title, its header and its columns that have no name
 */
public record Table(
        String source,
        String format,
        List<Column> columns,
        int rows,
        List<String> notes,
        Supplier<List<Grid.Row>> asWritten) {
    /** Makes a table that no file holds as it stands. */
    public Table(String source, String format, List<Column> columns, int rows, List<String> notes) {
        this(source, format, columns, rows, notes, List::of);
    }

    /** Returns a header as it is compared: in lower case, with spaces, dots and hyphens as underscores. */
    public static String key(String header) {
        return header.strip()
                .toLowerCase(Locale.ROOT)
                .replace(' ', '_')
                .replace('-', '_')
                .replace('.', '_');
    }

    /** Returns the headers. */
    public List<String> names() {
        List<String> names = new ArrayList<>();
        for (Column column : columns) {
            names.add(column.name());
        }
        return names;
    }

    /** Returns the column with this header. It refuses to choose between two. */
    public Optional<Column> find(String name) {
        Column found = null;
        String wanted = key(name);
        for (Column column : columns) {
            if (key(column.name()).equals(wanted)) {
                if (found != null) {
                    throw new InvalidInputException(
                            source + " has two columns called " + Text.quote(name) + ": rename or remove one.");
                }
                found = column;
            }
        }
        return Optional.ofNullable(found);
    }

    /** Returns whether there are columns with all these headers. */
    public boolean has(String... names) {
        for (String name : names) {
            if (find(name).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Returns the column with this header, which is needed for the purpose given, such as {@code for --origin}. */
    public Column require(String name, String purpose) {
        if (find(name).isEmpty()) {
            refuseSpacedHeader(source, names());
        }
        return find(name)
                .orElseThrow(() -> new InvalidInputException(source + " has no column " + Text.quote(name) + " "
                        + purpose + ". Its columns are: " + Text.list(names()) + "." + Text.suggestion(name, names())));
    }

    /** Names the likely cause of a missing column, if the whole header is one field with spaces in it. */
    public static void refuseSpacedHeader(String source, List<String> header) {
        if (header.size() == 1 && header.get(0).strip().contains(" ")) {
            throw new InvalidInputException(
                    source + " has only one column, " + Text.quote(header.get(0))
                            + ", because spaces do not separate fields: use commas, semicolons, tabs or bars. From R, use write.csv.");
        }
    }

    /** Returns these rows, in this order. Row −1 is empty. */
    public Table select(int[] chosen) {
        return new Table(
                source,
                format,
                columns.stream().map(column -> column.select(chosen)).toList(),
                chosen.length,
                notes);
    }

    /** Returns the table without any column of this header. */
    public Table without(String name) {
        return new Table(
                source,
                format,
                columns.stream()
                        .filter(column -> !key(column.name()).equals(key(name)))
                        .toList(),
                rows,
                notes);
    }

    /** Returns how many of these headers it has. */
    int count(Collection<String> headers) {
        Set<String> keys = new HashSet<>();
        headers.forEach(header -> keys.add(key(header)));
        return (int) names().stream().map(Table::key).filter(keys::contains).count();
    }

    /** Returns the first of these columns that it has. */
    public Optional<Column> first(String... headers) {
        for (String header : headers) {
            Optional<Column> found = find(header);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }
}
