package org.bimm.hazard;

import java.util.Arrays;
import java.util.StringJoiner;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * A division of time into pieces (0, s₁], (s₁, s₂], …, (sₖ, ∞). Time 0 belongs to the first piece, and a time tied
 * with a cut to the piece that ends there.
 */
public final class Cuts {
    /** The largest number of pieces. */
    public static final int MAX_PIECES = 1000;

    private final double[] inner;

    private Cuts(double[] inner) {
        this.inner = inner;
    }

    /**
     * Returns the division at these inner cuts; none gives one piece.
     *
     * @throws InvalidInputException unless they are positive, finite and increasing
     */
    public static Cuts of(double... inner) {
        if (inner.length >= MAX_PIECES) {
            throw new InvalidInputException(
                    "There are " + inner.length + " cuts: use at most " + (MAX_PIECES - 1) + ".");
        }
        double previous = 0;
        for (double cut : inner) {
            if (!(Times.before(previous, cut) && Double.isFinite(cut))) {
                throw new InvalidInputException("The cuts have " + Text.exact(cut) + " after " + Text.exact(previous)
                        + ": give the inner cuts only, positive, finite and increasing, such as 1,2,3.");
            }
            previous = cut;
        }
        return new Cuts(inner.clone());
    }

    /** Returns the inner cuts. */
    public double[] inner() {
        return inner.clone();
    }

    /** Returns the number of pieces, one more than the inner cuts. */
    public int pieces() {
        return inner.length + 1;
    }

    /** Returns where a piece starts. Pieces count from 0. */
    public double start(int piece) {
        return piece == 0 ? 0 : inner[piece - 1];
    }

    /** Returns where a piece ends: +∞ for the last. */
    public double end(int piece) {
        return piece == inner.length ? Double.POSITIVE_INFINITY : inner[piece];
    }

    /** Returns the piece that holds this time. */
    public int pieceOf(double time) {
        int piece = 0;
        while (piece < inner.length && Times.before(inner[piece], time)) {
            piece++;
        }
        return piece;
    }

    /** Returns how much of the interval (from, to] lies in a piece. */
    public double overlap(int piece, double from, double to) {
        double low = Math.max(from, start(piece));
        double high = Math.min(to, end(piece));
        return Times.before(low, high) ? high - low : 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cuts that && Arrays.equals(inner, that.inner);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(inner);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ").setEmptyValue("none");
        for (double cut : inner) {
            text.add(Text.brief(cut));
        }
        return text.toString();
    }
}
