package org.bimm.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.ObjIntConsumer;
import org.bimm.internal.Limits;

/**
 * The tuned path for the lines that most programs write. They are ASCII, and have quotes only around whole cells that hold no quote and no
 * line break. It splits them as bytes, and stops at the first other line, from which the general parser goes on.
 */
final class PlainLines {
    private static final int BLOCK = 1 << 16;
    private static final int NOT_PLAIN = -1;

    private final byte separator;
    private final boolean comments;
    private final byte[] block = new byte[BLOCK];
    private final Cells cells = new Cells();
    private int lines;
    private long bytes;

    /** Takes the separator, and whether a line that starts with {@code #} is a comment. */
    PlainLines(char separator, boolean comments) {
        this.separator = (byte) separator;
        this.comments = comments;
    }

    /** Returns the number of lines that have been read. */
    int lines() {
        return lines;
    }

    /** Returns the bytes that those lines take. */
    long bytes() {
        return bytes;
    }

    /** Hands the cells and the number of each plain line to a reader, unless it is empty. The cells are overwritten by the next line's. */
    void scan(InputStream in, ObjIntConsumer<Cells> rows) throws IOException {
        int held = 0;
        while (true) {
            held += in.readNBytes(block, held, BLOCK - held);
            int whole = held;
            while (whole > 0 && block[whole - 1] != '\n') {
                whole--;
            }
            int used = scan(whole, rows);
            bytes += used;
            if (used == 0 || used < whole) {
                return;
            }
            held -= used;
            System.arraycopy(block, used, block, 0, held);
        }
    }

    /** Reads the block's lines up to a place just after a line feed, and returns where it stopped. */
    private int scan(int end, ObjIntConsumer<Cells> rows) {
        int at = 0;
        for (int next; at < end && (next = split(at)) != NOT_PLAIN; at = next) {
            lines++;
            if (block[at] != '\n' && block[at] != '\r') {
                rows.accept(cells, lines);
            }
        }
        return at;
    }

    /** Splits the line that starts here, and returns the start of the next. */
    private int split(int start) {
        if (comments && block[start] == '#') {
            return NOT_PLAIN;
        }
        int stop = cells.split(block, start, separator);
        int next = afterBreak(stop);
        return next != NOT_PLAIN && stop - start < Math.min(Limits.CELL, Limits.COLUMNS) ? next : splitByCell(start);
    }

    /** Does the same for a line that is long, or has quotes or spaces. */
    private int splitByCell(int start) {
        cells.clear();
        for (int from = start; ; ) {
            int quotes = block[from] == '"' ? 1 : 0;
            int to = endOfCell(from + quotes, quotes == 1 ? (byte) '"' : separator);
            if ((quotes == 1 && block[to] != '"') || to - from > Limits.CELL || cells.size() >= Limits.COLUMNS) {
                return NOT_PLAIN;
            }
            cells.addAscii(block, from + quotes, to);
            int after = to + quotes;
            if (block[after] != separator) {
                return afterBreak(after);
            }
            from = after + 1;
        }
    }

    /** Returns the start of the next line, if a line break stands here. */
    private int afterBreak(int at) {
        int feed = block[at] == '\r' ? at + 1 : at;
        return block[feed] == '\n' ? feed + 1 : NOT_PLAIN;
    }

    /** Returns the place of the next byte that is the given one, a quote, a line break or not ASCII. */
    private int endOfCell(int from, byte ending) {
        int at = from;
        for (byte b = block[at]; b != ending && (b > '"' || (b >= 0 && b != '"' && b != '\n' && b != '\r')); ) {
            b = block[++at];
        }
        return at;
    }
}
