package org.bimm.hazard;

import java.util.Arrays;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** A hazard that is constant on each piece of some {@link Cuts}. Rates may be zero. */
public final class PiecewiseHazard {
    private final Cuts cuts;
    private final double[] rates;
    private final double[] starts;
    private final double[] cumulativeAtStart;

    private PiecewiseHazard(Cuts cuts, double[] rates) {
        this.cuts = cuts;
        this.rates = rates;
        starts = new double[rates.length];
        Arrays.setAll(starts, cuts::start);
        cumulativeAtStart = new double[rates.length];
        for (int j = 1; j < rates.length; j++) {
            cumulativeAtStart[j] = cumulativeAtStart[j - 1] + rates[j - 1] * (cuts.start(j) - cuts.start(j - 1));
        }
    }

    /**
     * Returns the hazard with one rate per piece.
     *
     * @throws InvalidInputException if the count is wrong, or a rate is negative or not finite
     */
    public static PiecewiseHazard of(Cuts cuts, double... rates) {
        if (rates.length != cuts.pieces()) {
            throw new InvalidInputException("The cuts make " + Text.count(cuts.pieces(), "piece")
                    + " but the hazard has " + Text.count(rates.length, "rate") + ": give one rate per piece.");
        }
        for (double rate : rates) {
            if (!(rate >= 0 && Double.isFinite(rate))) {
                throw new InvalidInputException(
                        "A hazard rate is " + Text.exact(rate) + ": use a finite rate of 0 or more.");
            }
        }
        return new PiecewiseHazard(cuts, rates.clone());
    }

    /** Returns the hazard with the same rate at all times. */
    public static PiecewiseHazard constant(double rate) {
        return of(Cuts.of(), rate);
    }

    /** Returns the pieces. */
    public Cuts cuts() {
        return cuts;
    }

    /** Returns the rate in each piece. */
    public double[] rates() {
        return rates.clone();
    }

    /** Returns λ(t). */
    public double hazard(double time) {
        return rates[cuts.pieceOf(time)];
    }

    /** Returns H(t), the integral of λ from 0 to t; 0 for t ≤ 0. */
    public double cumulative(double time) {
        int piece = lastBelow(starts, time);
        return cumulativeAtStart[piece] + (rates[piece] == 0 || time <= 0 ? 0 : rates[piece] * (time - starts[piece]));
    }

    /** Returns S(t) = exp(−H(t)). */
    public double survival(double time) {
        return Math.exp(-cumulative(time));
    }

    /** Returns the earliest t with H(t) ≥ h, in closed form; +∞ if H never gets there. */
    public double inverseCumulative(double h) {
        if (h <= 0) {
            return 0;
        }
        int piece = lastBelow(cumulativeAtStart, h);
        return cuts.start(piece) + (h - cumulativeAtStart[piece]) / rates[piece];
    }

    /** Returns the last place, or else 0, at which ascending values are below a limit. */
    private static int lastBelow(double[] values, double limit) {
        // Halving by a count alone leaves the processor no branch to guess.
        int low = 0;
        for (int left = values.length; left > 1; left -= left / 2) {
            low += values[low + left / 2] < limit ? left / 2 : 0;
        }
        return low;
    }
}
