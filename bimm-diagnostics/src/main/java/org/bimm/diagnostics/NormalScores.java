package org.bimm.diagnostics;

import java.util.concurrent.atomic.AtomicLongArray;
import org.bimm.internal.Stats;

/** Blom's scores Φ⁻¹((rank − 3/8) / (n + 1/4)), with average ranks for ties. One table serves all variables of a size. */
final class NormalScores {
    private final double[] byRank;

    /** The scores halfway between ranks, each found when a tie first needs it. Threads that race to fill one write the same number. */
    private final AtomicLongArray betweenRanks;

    NormalScores(int size) {
        byRank = new double[size];
        betweenRanks = new AtomicLongArray(size);
        for (int k = 0; 2 * k < size; k++) {
            byRank[k] = score(k + 1);
            byRank[size - 1 - k] = -byRank[k];
        }
    }

    /** Takes the values, and their indices in ascending order. */
    double[] of(double[] values, int[] order) {
        double[] scores = new double[values.length];
        for (int from = 0, to; from < order.length; from = to) {
            to = from + 1;
            while (to < order.length && values[order[to]] == values[order[from]]) {
                to++;
            }
            double score = (to - from) % 2 == 1 ? byRank[(from + to) / 2] : halfAfter((from + to) / 2);
            for (int k = from; k < to; k++) {
                scores[order[k]] = score;
            }
        }
        return scores;
    }

    /** Returns the scores of the distances from a centre. Their order is a merge from both ends, with no second sort. */
    double[] ofDistances(double[] values, int[] order, double centre) {
        double[] distances = new double[values.length];
        for (int k = 0; k < distances.length; k++) {
            distances[k] = Math.abs(values[k] - centre);
        }
        int[] byDistance = new int[order.length];
        for (int low = 0, high = order.length - 1; low <= high; ) {
            int place = high - low;
            byDistance[place] = distances[order[low]] > distances[order[high]] ? order[low++] : order[high--];
        }
        return of(distances, byDistance);
    }

    private double halfAfter(int rank) {
        long bits = betweenRanks.getOpaque(rank);
        if (bits == 0) {
            bits = Double.doubleToRawLongBits(score(rank + 0.5));
            betweenRanks.setOpaque(rank, bits);
        }
        return Double.longBitsToDouble(bits);
    }

    private double score(double rank) {
        return Stats.normalQuantile((rank - 0.375) / (byRank.length + 0.25));
    }
}
