package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.model.Transition;
import org.bimm.trial.Patient;

/**
 * Maps one arm's switchers to the times they would have had without the switch. The counterfactual T' solves
 *
 * <pre>H₂(T' − U) = H₂(W − U) + H₂*(T − U) − H₂*(W − U),</pre>
 *
 * which for W = U is the paper's T' = U + S₂⁻¹(S₂*(T − U)).
 * Nothing is allocated after construction.
 */
public final class Imputer {
    private static final double LATEST = 1e300;

    private final int pieces;
    private final int count;
    private final double[] start;
    private final double[] crossover;
    private final int[] waitPiece;
    private final double[] waitOffset;
    private final int[] endPiece;
    private final double[] endOffset;
    private final boolean waits;

    private final double[] stay;
    private final double[] stayInverse;
    /** The cumulative hazard without a switch at the start of each piece, between two sentinels. */
    private final double[] stayBefore;

    private final double[] switched;
    private final double[] switchedBefore;

    /** Takes the switchers. The search for each one's piece is quickest if they come in order of T − U. */
    public Imputer(List<Patient> switchers, Cuts cuts) {
        pieces = cuts.pieces();
        count = switchers.size();
        start = new double[pieces];
        Arrays.setAll(start, cuts::start);
        crossover = new double[count];
        waitPiece = new int[count];
        waitOffset = new double[count];
        endPiece = new int[count];
        endOffset = new double[count];
        boolean anyWait = false;
        for (int i = 0; i < count; i++) {
            Patient patient = switchers.get(i);
            double wait = Transition.DEATH_AFTER_SWITCH.entry(patient);
            double end = Transition.DEATH_AFTER_SWITCH.exit(patient);
            crossover[i] = patient.crossoverTime();
            waitPiece[i] = cuts.pieceOf(wait);
            waitOffset[i] = wait - start[waitPiece[i]];
            endPiece[i] = cuts.pieceOf(end);
            endOffset[i] = end - start[endPiece[i]];
            anyWait |= wait > 0;
        }
        waits = anyWait;
        stay = new double[pieces];
        stayInverse = new double[pieces];
        stayBefore = new double[pieces + 1];
        stayBefore[pieces] = Double.POSITIVE_INFINITY;
        switched = new double[pieces];
        switchedBefore = new double[pieces];
    }

    /** Returns the number of switchers. */
    public int count() {
        return count;
    }

    /** Takes both hazards from one draw of a kernel's state. */
    public void load(double[][] columns, int draw) {
        int stayAt = Transition.DEATH_WITHOUT_SWITCH.index(0, pieces);
        int switchedAt = Transition.DEATH_AFTER_SWITCH.index(0, pieces);
        for (int j = 0; j < pieces; j++) {
            stay[j] = columns[stayAt + j][draw];
            switched[j] = columns[switchedAt + j][draw];
        }
        accumulate(switched, switchedBefore);
        prepareStay();
    }

    /** Replaces the hazard without a switch by this multiple of the hazard after one. */
    public void tie(double ratio) {
        for (int j = 0; j < pieces; j++) {
            stay[j] = switched[j] * ratio;
        }
        prepareStay();
    }

    /** Writes the switchers' counterfactual times, after adding this much to each one's cumulative hazard. */
    public void impute(double[] extra, double[] times, int offset) {
        int piece = 0;
        for (int i = 0; i < count; i++) {
            double target = switchedBefore[endPiece[i]] + switched[endPiece[i]] * endOffset[i];
            if (waits) {
                int w = waitPiece[i];
                target = Math.max(0, target - switchedBefore[w] - switched[w] * waitOffset[i])
                        + stayBefore[w]
                        + stay[w] * waitOffset[i];
            }
            target += extra[offset + i];
            while (target > stayBefore[piece + 1]) {
                piece++;
            }
            while (target < stayBefore[piece]) {
                piece--;
            }
            double time = crossover[i] + start[piece] + (target - stayBefore[piece]) * stayInverse[piece];
            times[offset + i] = time < LATEST ? time : LATEST;
        }
    }

    private void prepareStay() {
        accumulate(stay, stayBefore);
        for (int j = 0; j < pieces; j++) {
            stayInverse[j] = 1 / stay[j];
        }
    }

    private void accumulate(double[] rates, double[] before) {
        for (int j = 1; j < pieces; j++) {
            before[j] = before[j - 1] + rates[j - 1] * (start[j] - start[j - 1]);
        }
    }
}
