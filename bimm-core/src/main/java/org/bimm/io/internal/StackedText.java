package org.bimm.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text that holds many tables, told apart by a {@code replicate} column. It is read once, into a temporary file
 * from which any one of them can be had, so memory does not grow with their number. Any thread may use it.
 */
public final class StackedText {
    private static final String KEY = "replicate";
    private static final int LONGEST_RUN = 1 << 14;
    private static final int MOST_BYTES = 1 << 20;
    private static final int MOST_REPLICATES = 10_000_000;

    private final String name;
    private final FileChannel spool;
    private final String format;
    private final Notation notation;

    /** A run is a stretch of one replicate's rows. Each begins with its length and the place of the run before it, or −1. */
    private long[] lastRun = {};

    private List<String> header = List.of();

    /** The file's first row, which explains a header that was not found. */
    private List<String> firstLine = List.of();

    private int keyColumn;
    private int replicates;

    /** The first rows by their lines, held until it is known whether the file has R's row names. After that it is null. */
    private @Nullable Map<Integer, List<String>> firstRows = new LinkedHashMap<>();

    /** The run being gathered: its replicate, its cells, and each row's line. All its rows are as wide as the header. */
    private int current;

    private final Cells run = new Cells();
    private final int[] lines = new int[LONGEST_RUN];
    private int rows;
    private ByteBuffer written = ByteBuffer.allocate(0);

    /** Reads a file. */
    public StackedText(Path file, Optional<Decimals> stated) {
        name = Text.printable(file.toString());
        try {
            spool = Scratch.spool();
        } catch (IOException e) {
            throw noRoom(e);
        }
        DelimitedText.Dialect dialect = DelimitedText.scan(name, TextDecoder.of(file), false, this::take);
        storeFirstRows();
        endRun();
        if (replicates == 0) {
            Table.refuseSpacedHeader(name, firstLine);
            throw new InvalidInputException(
                    name + " has no rows under a column \"replicate\": add one that numbers the trials from 1.");
        }
        format = dialect.format();
        notation = new Notation(name, dialect.dotMayGroup(), stated);
    }

    /** Returns the largest number of a replicate. */
    public int size() {
        return replicates;
    }

    /** Refuses this file if it lacks one of the replicates from 1 to the last of the trials' file, which it may be itself. */
    public void requireReplicatesOf(StackedText trials) {
        if (replicates < trials.replicates) {
            throw new InvalidInputException(name + " ends at replicate " + replicates + ", but " + trials.name
                    + " goes on to replicate " + trials.replicates + ": give both files the same replicates.");
        }
        for (int replicate = 1; replicate <= trials.replicates; replicate++) {
            if (lastRun[replicate] < 0) {
                throw new InvalidInputException(name + " has no rows of replicate " + replicate
                        + ": number the trials 1, 2, 3 and so on, without a gap.");
            }
        }
    }

    public String name() {
        return name;
    }

    public String format() {
        return format;
    }

    /** Returns one replicate's rows, without the column that numbers it. */
    public Table table(int replicate) {
        TableBuilder table = new TableBuilder(name, "line", List.of(), true);
        table.header(header.stream()
                .map(column -> Table.key(column).equals(KEY) ? "" : column)
                .toList());
        try {
            List<ByteBuffer> runs = new ArrayList<>();
            for (long at = lastRun[replicate]; at >= 0; ) {
                ByteBuffer head = read(at, Integer.BYTES + Long.BYTES);
                runs.add(read(at + head.capacity(), head.getInt()));
                at = head.getLong();
            }
            Collections.reverse(runs);
            runs.forEach(each -> addRun(each, table));
        } catch (IOException e) {
            throw noRoom(e);
        }
        return table.build(format, notation);
    }

    private static void addRun(ByteBuffer stored, TableBuilder table) {
        Cells cells = Cells.readFrom(stored);
        int[] own = new int[stored.remaining() / Integer.BYTES];
        stored.asIntBuffer().get(own);
        table.addAll(cells, own);
    }

    private void take(Cells cells, int line) {
        int size = cells.size();
        if (header.isEmpty()) {
            List<String> names = cells.get(0, size);
            firstLine = firstLine.isEmpty() ? names : firstLine;
            keyColumn = names.stream().map(Table::key).toList().indexOf(KEY);
            header = keyColumn < 0 ? header : names;
        } else if (!cells.areEmpty(0, size)) {
            if (firstRows == null) {
                store(cells, line);
                return;
            }
            firstRows.put(line, cells.get(0, size));
            if (firstRows.size() == TableBuilder.LOOK_AHEAD) {
                storeFirstRows();
            }
        }
    }

    private void storeFirstRows() {
        Map<Integer, List<String>> held = firstRows;
        firstRows = null;
        if (held == null) {
            return;
        }
        if (TableBuilder.hasRowNames(header.size(), List.copyOf(held.values()))) {
            header = Stream.concat(Stream.of(""), header.stream()).toList();
            keyColumn++;
        }
        held.forEach((line, row) -> {
            Cells cells = new Cells();
            row.forEach(cells::add);
            store(cells, line);
        });
    }

    private void store(Cells cells, int line) {
        int size = cells.size();
        // This comes first, since a row of another width may show another column's value as its replicate.
        if (size != header.size()) {
            TableBuilder.requireFields(name + ", line " + line, header, cells.get(0, size));
        }
        boolean goesOn = rows > 0 && cells.areEqual(keyColumn, run, keyColumn);
        int replicate = goesOn ? current : number(cells.get(keyColumn), line);
        if (replicate != current || rows == LONGEST_RUN || run.writtenLength() > MOST_BYTES) {
            endRun();
            current = replicate;
        }
        run.add(cells, 0, Math.min(size, header.size()));
        for (int column = size; column < header.size(); column++) {
            run.add("");
        }
        lines[rows++] = line;
    }

    private int number(String cell, int line) {
        double value = Decimals.UNGROUPED.parse(cell.strip().replace(',', '.'));
        if (!(value >= 1 && value <= MOST_REPLICATES && value == Math.rint(value))) {
            throw new InvalidInputException(name + ", line " + line + ", column \"replicate\": " + Text.quote(cell)
                    + " is not a whole number from 1 to " + MOST_REPLICATES + ": number the trials 1, 2, 3 and so on.");
        }
        return (int) value;
    }

    private void endRun() {
        if (run.size() == 0) {
            return;
        }
        if (current >= lastRun.length) {
            int known = lastRun.length;
            lastRun = Arrays.copyOf(lastRun, 2 * current);
            Arrays.fill(lastRun, known, lastRun.length, -1);
        }
        int length = run.writtenLength() + Integer.BYTES * rows;
        int whole = Integer.BYTES + Long.BYTES + length;
        if (whole > written.capacity()) {
            written = ByteBuffer.allocate(whole + whole / 2);
        }
        run.writeTo(written.clear().putInt(length).putLong(lastRun[current]));
        written.asIntBuffer().put(lines, 0, rows);
        written.limit(whole).rewind();
        try {
            lastRun[current] = spool.position();
            while (written.hasRemaining()) {
                spool.write(written);
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
        replicates = Math.max(replicates, current);
        run.clear();
        rows = 0;
    }

    private ByteBuffer read(long at, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (spool.read(bytes, at + bytes.position()) < 0) {
                throw new IOException("the file was cut short");
            }
        }
        return bytes.flip();
    }

    private static InvalidInputException noRoom(IOException cause) {
        return FileFailures.noTemporaryFiles(Scratch.temporaryFiles(), cause);
    }
}
