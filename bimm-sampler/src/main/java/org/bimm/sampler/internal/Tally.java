package org.bimm.sampler.internal;

import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.trial.Patient;

/** Sufficient statistics in flat arrays, laid out as a kernel's state is. */
public final class Tally implements SufficientStatistics {
    final int[] events;
    final double[] exposure;
    private final int pieces;

    private Tally(int pieces, int[] events, double[] exposure) {
        this.pieces = pieces;
        this.events = events;
        this.exposure = exposure;
    }

    /** Counts these patients' events and time at risk. */
    public static Tally of(List<Patient> patients, Cuts cuts) {
        int pieces = cuts.pieces();
        Tally tally = new Tally(pieces, new int[4 * pieces], new double[4 * pieces]);
        for (Transition transition : Transition.values()) {
            int first = transition.index(0, pieces);
            for (Patient patient : patients) {
                if (transition.concerns(patient)) {
                    double entry = transition.entry(patient);
                    double exit = transition.exit(patient);
                    int last = cuts.pieceOf(exit);
                    for (int j = 0; j <= last; j++) {
                        tally.exposure[first + j] += cuts.overlap(j, entry, exit);
                    }
                    tally.events[first + last] += transition.happens(patient) ? 1 : 0;
                }
            }
        }
        return tally;
    }

    /** Returns a copy whose exposure may be changed. */
    Tally copy() {
        return new Tally(pieces, events, exposure.clone());
    }

    @Override
    public int pieces() {
        return pieces;
    }

    @Override
    public int events(Transition transition, int piece) {
        return events[transition.index(piece, pieces)];
    }

    @Override
    public double exposure(Transition transition, int piece) {
        return exposure[transition.index(piece, pieces)];
    }
}
