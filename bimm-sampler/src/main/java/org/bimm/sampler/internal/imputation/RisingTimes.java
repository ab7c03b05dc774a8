package org.bimm.sampler.internal.imputation;

import org.bimm.hazard.PiecewiseHazard;

/** The tuned path for {@link PiecewiseHazard#cumulative} along a course. Its times never fall, so their piece needs no search. */
final class RisingTimes {
    private final double[] rates;
    /** Each piece's start, and then infinity. */
    private final double[] starts;

    private final double[] atStart;
    private int piece;

    RisingTimes(PiecewiseHazard hazard) {
        rates = hazard.rates();
        starts = new double[rates.length + 1];
        atStart = new double[rates.length];
        for (int j = 1; j < rates.length; j++) {
            starts[j] = hazard.cuts().start(j);
            atStart[j] = atStart[j - 1] + rates[j - 1] * (starts[j] - starts[j - 1]);
        }
        starts[rates.length] = Double.POSITIVE_INFINITY;
    }

    /** Goes back to time 0. */
    void restart() {
        piece = 0;
    }

    /** Returns the cumulative hazard at a time that is not before the last one. */
    double at(double time) {
        while (starts[piece + 1] < time) {
            piece++;
        }
        return atStart[piece] + (rates[piece] == 0 || time <= 0 ? 0 : rates[piece] * (time - starts[piece]));
    }
}
