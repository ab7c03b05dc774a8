package org.bimm.hazard.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;

/** Intervals from 0 to some time, located among the pieces once so that each later use costs O(1). Each instance serves one thread. */
public final class Spans {
    private final int[] piece;
    private final double[] offset;
    private final double[] width;
    private final double[] scratch;
    /** Many trials have no wait before a switch, or no time without one. */
    private final boolean empty;

    /** Takes where each interval ends. */
    public Spans(double[] ends, Cuts cuts) {
        piece = new int[ends.length];
        offset = new double[piece.length];
        for (int i = 0; i < piece.length; i++) {
            piece[i] = cuts.pieceOf(ends[i]);
            offset[i] = ends[i] - cuts.start(piece[i]);
        }
        width = IntStream.range(0, cuts.pieces())
                .mapToDouble(j -> j + 1 < cuts.pieces() ? cuts.end(j) - cuts.start(j) : 0)
                .toArray();
        scratch = new double[width.length];
        empty = Arrays.stream(ends).allMatch(end -> end == 0);
    }

    /** Returns the piece in which an interval ends. */
    public int piece(int interval) {
        return piece[interval];
    }

    /** Adds {@code sign} times each interval's cumulative hazard, whose rates start at {@code from}. */
    public void addHazard(double[] rates, int from, double sign, double[] sums) {
        if (empty) {
            return;
        }
        scratch[0] = 0;
        for (int j = 1; j < width.length; j++) {
            scratch[j] = scratch[j - 1] + rates[from + j - 1] * width[j - 1];
        }
        for (int i = 0; i < piece.length; i++) {
            sums[i] += sign * (scratch[piece[i]] + rates[from + piece[i]] * offset[i]);
        }
    }

    /** Adds {@code sign} times the weighted time in each piece to the exposures that start at {@code from}. */
    public void addExposure(double[] weights, double sign, double[] exposure, int from) {
        if (empty) {
            return;
        }
        Arrays.fill(scratch, 0);
        for (int i = 0; i < piece.length; i++) {
            scratch[piece[i]] += weights[i];
            exposure[from + piece[i]] += sign * weights[i] * offset[i];
        }
        double beyond = 0;
        for (int j = width.length - 1; j >= 0; j--) {
            exposure[from + j] += sign * beyond * width[j];
            beyond += scratch[j];
        }
    }
}
