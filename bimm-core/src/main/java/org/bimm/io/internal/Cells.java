package org.bimm.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A growing sequence of cells, held end to end as UTF-8 so that a long table needs no string for each. A cell loses its padding as it
 * is added, and its accents are composed.
 */
final class Cells {
    private static final int FIRST_COMBINING = 0x300;

    private byte[] bytes = new byte[256];

    /** Cell i runs from {@code bounds[i]} to {@code bounds[i + 1]}. */
    private int[] bounds = new int[64];

    private int size;

    int size() {
        return size;
    }

    /** Returns the bytes that all the cells take. */
    int length() {
        return bounds[size];
    }

    void clear() {
        size = 0;
    }

    void add(String cell) {
        byte[] encoded = cleaned(cell).getBytes(UTF_8);
        makeRoom(1, encoded.length);
        System.arraycopy(encoded, 0, bytes, length(), encoded.length);
        end(encoded.length);
    }

    /** Adds a cell as {@link #add(String)} does. Most are ASCII without padding, and need no string. */
    void add(char[] text, int from, int count) {
        makeRoom(1, count);
        int start = length();
        int allBits = 0;
        for (int i = 0; i < count; i++) {
            allBits |= text[from + i];
            bytes[start + i] = (byte) text[from + i];
        }
        if (allBits > 127 || (count > 0 && (text[from] <= ' ' || text[from + count - 1] <= ' '))) {
            add(new String(text, from, count));
        } else {
            end(count);
        }
    }

    /** Adds a cell of ASCII bytes as {@link #add(String)} does. */
    void addAscii(byte[] text, int from, int to) {
        int first = from;
        int last = to;
        while (first < last && text[first] <= ' ') {
            first++;
        }
        while (last > first && text[last - 1] <= ' ') {
            last--;
        }
        makeRoom(1, last - first);
        int end = bounds[size];
        for (int at = first; at < last; at++) {
            bytes[end++] = text[at];
        }
        bounds[++size] = end;
    }

    /**
     * Replaces the cells by those of some text, up to its first space, quote, control character or byte outside ASCII, and returns that
     * byte's place. The text must have one.
     */
    int split(byte[] text, int from, byte separator) {
        clear();
        makeRoom(text.length, text.length);
        byte[] into = bytes;
        int[] ends = bounds;
        int last = 1;
        int end = 0;
        int at = from;
        for (byte b = text[at]; b > '"' || b == separator; b = text[++at]) {
            // Counting separators, in place of testing for them, leaves the processor no branch to guess.
            int separators = b == separator ? 1 : 0;
            into[end] = b;
            ends[last] = end;
            end += 1 - separators;
            last += separators;
        }
        ends[last] = end;
        size = last;
        return at;
    }

    /** Adds a stretch of other cells. */
    void add(Cells other, int from, int to) {
        int count = other.bounds[to] - other.bounds[from];
        makeRoom(to - from, count);
        System.arraycopy(other.bytes, other.bounds[from], bytes, length(), count);
        int shift = length() - other.bounds[from];
        for (int i = from; i < to; i++) {
            bounds[size + 1 + i - from] = other.bounds[i + 1] + shift;
        }
        size += to - from;
    }

    String get(int i) {
        return areEmpty(i, i + 1) ? "" : new String(bytes, bounds[i], bounds[i + 1] - bounds[i], UTF_8);
    }

    List<String> get(int from, int to) {
        List<String> cells = new ArrayList<>(to - from);
        for (int i = from; i < to; i++) {
            cells.add(get(i));
        }
        return cells;
    }

    boolean areEmpty(int from, int to) {
        return bounds[from] == bounds[to];
    }

    boolean areEqual(int i, Cells other, int j) {
        int length = bounds[i + 1] - bounds[i];
        boolean equal = length == other.bounds[j + 1] - other.bounds[j];
        // Cells are too short to repay a call of Arrays.equals.
        for (int k = 0; equal && k < length; k++) {
            equal = bytes[bounds[i] + k] == other.bytes[other.bounds[j] + k];
        }
        return equal;
    }

    /**
     * Returns the values of these columns, for rows of this width, with NaN where a cell is not a {@link ShortDecimal}. Going along the rows
     * reads the bytes in their order.
     */
    double[][] numbers(int width, int[] columns) {
        int rows = size / width;
        double[][] numbers = new double[columns.length][rows];
        for (int row = 0; row < rows; row++) {
            for (int k = 0; k < columns.length; k++) {
                int i = row * width + columns[k];
                numbers[k][row] = ShortDecimal.parse(bytes, bounds[i], bounds[i + 1]);
            }
        }
        return numbers;
    }

    /** Returns the bytes that {@link #writeTo} needs. */
    int writtenLength() {
        return Integer.BYTES * (size + 2) + length();
    }

    void writeTo(ByteBuffer out) {
        out.putInt(size).asIntBuffer().put(bounds, 0, size + 1);
        out.position(out.position() + Integer.BYTES * (size + 1)).put(bytes, 0, length());
    }

    static Cells readFrom(ByteBuffer in) {
        Cells cells = new Cells();
        cells.size = in.getInt();
        cells.bounds = new int[cells.size + 1];
        in.asIntBuffer().get(cells.bounds);
        cells.bytes = new byte[cells.length()];
        in.position(in.position() + Integer.BYTES * cells.bounds.length).get(cells.bytes);
        return cells;
    }

    private void end(int count) {
        bounds[size + 1] = bounds[size] + count;
        size++;
    }

    private void makeRoom(int cells, int count) {
        if (size + cells >= bounds.length) {
            bounds = Arrays.copyOf(bounds, size + size / 2 + cells + 1);
        }
        if (length() + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, length() + length() / 2 + count);
        }
    }

    /** Returns a cell without padding, and with its accents composed. */
    static String cleaned(String cell) {
        return composed(trim(cell));
    }

    /** Strips spaces, those that do not break or show included, and the end-of-file mark of DOS. */
    private static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isPadding(cell.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    /** An accent may be written with its letter or after it. */
    private static String composed(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) >= FIRST_COMBINING) {
                return Normalizer.normalize(cell, Normalizer.Form.NFC);
            }
        }
        return cell;
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }
}
