package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.model.Transition;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/**
 * Maps one arm's switchers to the times they would have had without the switch. The counterfactual T' solves
 *
 * <pre>H₂(T' − U) = H₂(W − U) + H₂*(T − U) − H₂*(W − U),</pre>
 *
 * which for W = U is the paper's T' = U + S₂⁻¹(S₂*(T − U)).
 * Nothing is allocated after construction.
 */
final class TimeMap {
    /** A hazard below this is taken as this, which keeps the times finite. */
    private static final double LEAST_RATE = 1e-200;

    private final int pieces;
    private final int count;
    private final double[] start;
    private final double[] crossover;
    private final int[] waitPiece;
    private final double[] waitOffset;
    private final int[] endPiece;
    private final double[] endOffset;
    /** The next switcher whose follow-up ends in another piece. */
    private final int[] runEnd;

    /** The cumulative hazard that each switcher must reach without the switch. */
    private final double[] target;

    private boolean stale;
    private final boolean waits;
    /** Whether the targets rise from each switcher to the next, unless something is added to them. */
    private final boolean ascending;

    private final double[] unscaled;
    private final double[] stay;
    private final double[] stayInverse;
    /** The cumulative hazard without a switch at the start of each piece, between two sentinels. */
    private final double[] stayBefore;

    private final double[] switched;
    private final double[] switchedBefore;

    /** Takes the switchers. The search for each one's piece is quickest if they come in order of T − U. */
    TimeMap(List<Patient> switchers, Cuts cuts) {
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
        boolean inOrder = true;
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
            inOrder &= i == 0 || end >= Transition.DEATH_AFTER_SWITCH.exit(switchers.get(i - 1));
        }
        waits = anyWait;
        ascending = inOrder && !anyWait;
        target = new double[count];
        runEnd = new int[count];
        for (int i = count - 1; i >= 0; i--) {
            runEnd[i] = i + 1 < count && endPiece[i + 1] == endPiece[i] ? runEnd[i + 1] : i + 1;
        }
        unscaled = new double[pieces];
        stay = new double[pieces];
        stayInverse = new double[pieces];
        stayBefore = new double[pieces + 1];
        stayBefore[pieces] = Double.POSITIVE_INFINITY;
        switched = new double[pieces];
        switchedBefore = new double[pieces];
    }

    /** Takes one draw, from arrays by piece: of the hazard after a switch, and of one that the hazard without is a multiple of. */
    void load(double[][] unswitchedDraws, double[][] switchedDraws, int draw) {
        for (int j = 0; j < pieces; j++) {
            unscaled[j] = unswitchedDraws[j][draw];
            switched[j] = switchedDraws[j][draw];
        }
        stale = true;
        accumulate(switched, switchedBefore);
    }

    /** Writes the switchers' counterfactual times, given that multiple, after adding any extra to each one's cumulative hazard. */
    void impute(double factor, double @Nullable [] extra, double[] times, int offset) {
        prepareStay(factor);
        if (stale || waits) {
            findTargets(extra);
            stale = false;
        }
        if (ascending && extra == null) {
            invertAscending(times, offset);
            return;
        }
        for (int i = 0; i < count; ) {
            i = invertWithinPiece(i, times, offset);
        }
    }

    private void findTargets(double @Nullable [] extra) {
        for (int from = 0; from < count; from = runEnd[from]) {
            double base = switchedBefore[endPiece[from]];
            double rate = switched[endPiece[from]];
            for (int i = from, end = runEnd[from]; i < end; i++) {
                target[i] = base + rate * endOffset[i];
            }
        }
        for (int i = 0; extra != null && i < count; i++) {
            target[i] += extra[i];
        }
        for (int i = 0; waits && i < count; i++) {
            int w = waitPiece[i];
            double gained = target[i] - switchedBefore[w] - switched[w] * waitOffset[i];
            target[i] = (gained > 0 ? gained : 0) + stayBefore[w] + stay[w] * waitOffset[i];
        }
    }

    private void invertAscending(double[] times, int offset) {
        int i = 0;
        for (int piece = 0; piece < pieces; piece++) {
            double low = stayBefore[piece];
            double high = stayBefore[piece + 1];
            double begins = start[piece];
            double inverse = stayInverse[piece];
            for (; i < count && target[i] <= high; i++) {
                times[offset + i] = crossover[i] + begins + (target[i] - low) * inverse;
            }
        }
    }

    /** Imputes for as long as the times stay in one piece, and returns where it stopped. */
    private int invertWithinPiece(int from, double[] times, int offset) {
        int piece = 0;
        for (int j = 1; j < pieces; j++) {
            piece += (int) (Double.doubleToRawLongBits(stayBefore[j] - target[from]) >>> 63);
        }
        double low = stayBefore[piece];
        double high = stayBefore[piece + 1];
        double begins = start[piece];
        double inverse = stayInverse[piece];
        for (int i = from; i < count; i++) {
            double reached = target[i];
            if (reached < low || reached > high) {
                return i;
            }
            times[offset + i] = crossover[i] + begins + (reached - low) * inverse;
        }
        return count;
    }

    private void prepareStay(double factor) {
        for (int j = 0; j < pieces; j++) {
            stay[j] = unscaled[j] * factor;
            stayInverse[j] = 1 / (stay[j] > LEAST_RATE ? stay[j] : LEAST_RATE);
        }
        accumulate(stay, stayBefore);
    }

    private void accumulate(double[] rates, double[] before) {
        for (int j = 1; j < pieces; j++) {
            before[j] = before[j - 1] + rates[j - 1] * (start[j] - start[j - 1]);
        }
    }
}
