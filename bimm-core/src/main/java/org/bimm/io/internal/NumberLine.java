package org.bimm.io.internal;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;

/** The tuned path for a row of numbers, which it writes as {@link Csv#row} does. Each instance serves one thread. */
final class NumberLine {
    /** The most bytes of a number and its comma. */
    private static final int LONGEST = 25;

    /** Draws of survival are rounded to five decimals. */
    private static final double SCALE = 1e5;
    /** A smaller number is written with an exponent. */
    private static final double LEAST_PLAIN = 1e-3;

    private final IntPredicate isWhole;
    private final byte[] line;

    /** Takes the number of columns, and which of them hold whole numbers. */
    NumberLine(int width, IntPredicate isWhole) {
        this.isWhole = isWhole;
        line = new byte[LONGEST * width];
    }

    void write(double[] row, OutputStream out) throws IOException {
        int at = 0;
        for (int c = 0; c < row.length; c++) {
            at = isWhole.test(c) ? NumberOutput.outputLong((long) row[c], line, at) : put(row[c], at);
            line[at++] = (byte) (c + 1 < row.length ? ',' : '\n');
        }
        out.write(line, 0, at);
    }

    /** Writes a number from a place on, and returns where it ends. A rounded probability needs no search for its shortest digits. */
    private int put(double value, int at) {
        int digits = (int) (value * SCALE + 0.5);
        if (value >= LEAST_PLAIN && value < 1 && digits / SCALE == value) {
            return putFraction(digits, at);
        }
        byte[] text = Csv.number(value).getBytes(StandardCharsets.ISO_8859_1);
        System.arraycopy(text, 0, line, at, text.length);
        return at + text.length;
    }

    private int putFraction(int digits, int at) {
        // The leading 1 keeps the zeros after the point, and the point then takes its place.
        int end = NumberOutput.outputInt((int) SCALE + digits, line, at + 1);
        line[at] = '0';
        line[at + 1] = '.';
        while (line[end - 1] == '0') {
            end--;
        }
        return end;
    }
}
