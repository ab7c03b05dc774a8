package org.bimm.io.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * Delimited text that holds many tables, told apart by a {@code replicate} column. It is read once, into a temporary file
 * from which any one of them can be had, so memory does not grow with their number. Any thread may use it.
 */
public final class StackedText {
    private static final String KEY = "replicate";
    private static final int LONGEST_RUN = 1 << 20;
    private static final int MOST_REPLICATES = 10_000_000;

    private final String name;
    private final FileChannel spool;
    private final String format;
    private final Notation notation;
    private final String sha256;

    /** A run is a stretch of one replicate's rows. Each begins with its length and the place of the run before it, or −1. */
    private long[] lastRun = {};

    private List<String> header = List.of();
    private int headerLine;
    private int keyColumn;
    private int replicates;

    private final ByteArrayOutputStream run = new ByteArrayOutputStream();
    private int current;

    /** Reads a file. */
    public StackedText(Path file, Optional<Decimals> stated) {
        name = Text.printable(file.toString());
        sha256 = Source.sha256(file);
        try {
            spool = Scratch.spool();
        } catch (IOException e) {
            throw noRoom(e);
        }
        DelimitedText.Dialect dialect = DelimitedText.scan(name, TextDecoder.of(file), false, this::take);
        endRun();
        if (replicates == 0) {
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

    /** Refuses a file that lacks one of the replicates from 1 to this one. */
    public void requireUpTo(int last) {
        for (int replicate = 1; replicate <= last; replicate++) {
            if (replicate > replicates || lastRun[replicate] < 0) {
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

    public String sha256() {
        return sha256;
    }

    /** Returns one replicate's rows. */
    public Table table(int replicate, Collection<String> expectedHeaders) {
        TableBuilder table = new TableBuilder(name, "line", expectedHeaders, true);
        table.add(headerLine, header);
        try {
            List<byte[]> runs = new ArrayList<>();
            for (long at = lastRun[replicate]; at >= 0; ) {
                ByteBuffer head = read(at, Integer.BYTES + Long.BYTES);
                byte[] run = new byte[head.getInt()];
                read(at + head.capacity(), run.length).get(run);
                runs.add(run);
                at = head.getLong();
            }
            Collections.reverse(runs);
            for (byte[] rows : runs) {
                DataInputStream in = new DataInputStream(new ByteArrayInputStream(rows));
                while (in.available() > 0) {
                    int line = in.readInt();
                    List<String> cells = new ArrayList<>();
                    for (int left = in.readInt(); left > 0; left--) {
                        cells.add(in.readUTF());
                    }
                    table.add(line, cells);
                }
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
        return table.build(format, notation);
    }

    private void take(List<String> cells, int line) {
        if (header.isEmpty()) {
            keyColumn = cells.stream().map(Table::key).toList().indexOf(KEY);
            header = keyColumn < 0 ? header : cells;
            headerLine = line;
        } else if (!cells.stream().allMatch(String::isBlank)) {
            // R's write.table gives its column of row names no header.
            boolean named = cells.size() == header.size() + 1
                    && !cells.get(header.size()).isBlank();
            int at = keyColumn + (named ? 1 : 0);
            int replicate = number(at < cells.size() ? cells.get(at) : "", line);
            if (replicate != current || run.size() > LONGEST_RUN) {
                endRun();
                current = replicate;
            }
            append(named ? cells.subList(1, cells.size()) : cells, line);
        }
    }

    private int number(String cell, int line) {
        double value = Decimals.UNGROUPED.parse(cell.strip().replace(',', '.'));
        if (!(value >= 1 && value <= MOST_REPLICATES && value == Math.rint(value))) {
            throw new InvalidInputException(name + ", line " + line + ", column \"replicate\": " + Text.quote(cell)
                    + " is not a whole number from 1 to " + MOST_REPLICATES + ": number the trials 1, 2, 3 and so on.");
        }
        return (int) value;
    }

    private void append(List<String> cells, int line) {
        DataOutputStream out = new DataOutputStream(run);
        try {
            out.writeInt(line);
            out.writeInt(cells.size());
            for (String cell : cells) {
                out.writeUTF(cell);
            }
        } catch (IOException e) {
            throw new InvalidInputException(
                    name + ", line " + line + " has a very long cell: look for an unclosed quote.");
        }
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
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + Long.BYTES + run.size());
        bytes.putInt(run.size())
                .putLong(lastRun[current])
                .put(run.toByteArray())
                .flip();
        try {
            lastRun[current] = spool.position();
            while (bytes.hasRemaining()) {
                spool.write(bytes);
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
        replicates = Math.max(replicates, current);
        run.reset();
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
