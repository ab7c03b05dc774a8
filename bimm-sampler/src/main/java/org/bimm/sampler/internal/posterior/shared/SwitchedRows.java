package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.model.Transition;

/** The rows after a switch, located among the pieces once so that each draw's cumulative hazards need no search. Immutable. */
final class SwitchedRows {
    private final Cuts cuts;
    private final int[] patient;
    private final double[][] columns;

    // Each row's two ends, as a piece and the time into it.
    private final int[] startPiece;
    private final int[] stopPiece;
    private final double[] startOffset;
    private final double[] stopOffset;

    SwitchedRows(RiskRows rows, Cuts cuts) {
        this.cuts = cuts;
        int[] own = IntStream.range(0, rows.size())
                .filter(row -> rows.switched[row] == 1)
                .toArray();
        patient = new int[own.length];
        columns = new double[rows.columns.size()][own.length];
        startPiece = new int[own.length];
        stopPiece = new int[own.length];
        startOffset = new double[own.length];
        stopOffset = new double[own.length];
        for (int k = 0; k < own.length; k++) {
            copy(rows, own[k], k);
        }
    }

    /** Writes each patient's cumulative hazard over these rows, under a state's λ₂* and these coefficients. */
    void cumulativeHazards(double[] state, double[] alpha, double[] byPatient) {
        int first = Transition.DEATH_AFTER_SWITCH.index(0, cuts.pieces());
        double[] atStart = new double[cuts.pieces()];
        for (int j = 1; j < atStart.length; j++) {
            atStart[j] = atStart[j - 1] + state[first + j - 1] * (cuts.start(j) - cuts.start(j - 1));
        }
        Arrays.fill(byPatient, 0);
        for (int k = 0; k < patient.length; k++) {
            double from = atStart[startPiece[k]] + state[first + startPiece[k]] * startOffset[k];
            double to = atStart[stopPiece[k]] + state[first + stopPiece[k]] * stopOffset[k];
            double predictor = 0;
            for (int j = 0; j < columns.length; j++) {
                predictor += alpha[j] * columns[j][k];
            }
            byPatient[patient[k]] += TableExp.of(predictor) * (to - from);
        }
    }

    private void copy(RiskRows rows, int row, int k) {
        patient[k] = rows.patient[row];
        for (int j = 0; j < columns.length; j++) {
            columns[j][k] = rows.columns.get(j)[row];
        }
        startPiece[k] = cuts.pieceOf(rows.start[row]);
        stopPiece[k] = cuts.pieceOf(rows.stop[row]);
        startOffset[k] = rows.start[row] - cuts.start(startPiece[k]);
        stopOffset[k] = rows.stop[row] - cuts.start(stopPiece[k]);
    }
}
