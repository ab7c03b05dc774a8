package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.survival.internal.RiskIndex;

/**
 * Where each row of a {@link HazardRegression} begins and ends, among the times of death and among the pieces. A cell is 2 · time + switched, or
 * 2 · piece + switched. Times count from 1, so that a row at risk from the first enters at 0. Immutable, and shared by all chains.
 */
final class RiskCells {
    // By row, its cells among the times.
    final int[] leaves;
    final int[] enters;

    final int[] deadRows;

    // By time.
    final int[] deaths;
    final int[] pieceAt;

    /** By cell among the pieces, and one more: the place of its first end among those below. */
    final int[] firstEnd;

    // The rows' ends in order of cell: the row, 1 for its stop or −1 for its start, and that sign times the time into
    // the piece.
    final int[] endRow;
    final double[] endSign;
    final double[] endOffset;

    RiskCells(RiskRows rows, Cuts cuts, RiskIndex index) {
        leaves = new int[rows.size()];
        enters = new int[rows.size()];
        Arrays.setAll(leaves, i -> 2 * index.end[i] + rows.switched[i]);
        Arrays.setAll(enters, i -> 2 * index.first[i] + rows.switched[i]);
        deadRows = IntStream.range(0, rows.size()).filter(i -> rows.event[i]).toArray();
        deaths = new int[index.times() + 1];
        pieceAt = new int[deaths.length];
        for (int i : deadRows) {
            deaths[index.end[i]]++;
            pieceAt[index.end[i]] = cuts.pieceOf(rows.stop[i]);
        }
        // End 2i is row i's start, and end 2i + 1 its stop. One at time 0 bounds no time at risk.
        double[] time = new double[2 * rows.size()];
        Arrays.setAll(time, end -> end % 2 == 0 ? rows.start[end / 2] : rows.stop[end / 2]);
        int[] ends =
                IntStream.range(0, time.length).filter(end -> time[end] > 0).toArray();
        int[] cell = new int[ends.length];
        Arrays.setAll(cell, k -> 2 * cuts.pieceOf(time[ends[k]]) + rows.switched[ends[k] / 2]);
        firstEnd = new int[2 * cuts.pieces() + 1];
        for (int own : cell) {
            firstEnd[own + 1]++;
        }
        for (int own = 1; own < firstEnd.length; own++) {
            firstEnd[own] += firstEnd[own - 1];
        }
        endRow = new int[ends.length];
        endSign = new double[ends.length];
        endOffset = new double[ends.length];
        int[] next = firstEnd.clone();
        for (int k = 0; k < ends.length; k++) {
            int at = next[cell[k]]++;
            endRow[at] = ends[k] / 2;
            endSign[at] = ends[k] % 2 == 0 ? -1 : 1;
            endOffset[at] = endSign[at] * (time[ends[k]] - cuts.start(cell[k] / 2));
        }
    }
}
