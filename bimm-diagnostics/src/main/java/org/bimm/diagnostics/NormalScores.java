package org.bimm.diagnostics;

import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;

/** Blom's scores Φ⁻¹((rank − 3/8) / (n + 1/4)), with average ranks for ties. One table serves all variables of a size. */
final class NormalScores {
    private final double[] byRank;

    NormalScores(int size) {
        byRank = new double[size];
        for (int k = 0; 2 * k < size; k++) {
            byRank[k] = score(k + 1);
            byRank[size - 1 - k] = -byRank[k];
        }
    }

    double[] of(double[] values) {
        int[] order = IndexSort.of(values);
        double[] scores = new double[values.length];
        for (int from = 0, to; from < order.length; from = to) {
            to = from + 1;
            while (to < order.length && values[order[to]] == values[order[from]]) {
                to++;
            }
            double score = to == from + 1 ? byRank[from] : score((from + 1 + to) / 2.0);
            for (int k = from; k < to; k++) {
                scores[order[k]] = score;
            }
        }
        return scores;
    }

    private double score(double rank) {
        return Stats.normalQuantile((rank - 0.375) / (byRank.length + 0.25));
    }
}
