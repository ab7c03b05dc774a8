package org.bimm.sampler.internal.posterior.shared;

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

    /** The rows that enter after the first time. */
    final int[] lateRows;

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
        leaves = cellsAt(index.end, rows.switched);
        enters = cellsAt(index.first, rows.switched);
        deadRows = IntStream.range(0, rows.size()).filter(i -> rows.event[i]).toArray();
        lateRows =
                IntStream.range(0, rows.size()).filter(i -> index.first[i] > 0).toArray();
        deaths = new int[index.times() + 1];
        pieceAt = new int[deaths.length];
        countDeaths(rows, cuts, index);
        int[] cell = cellsOfEnds(rows, cuts);
        firstEnd = firstPlaces(cell, 2 * cuts.pieces());
        endRow = new int[firstEnd[2 * cuts.pieces()]];
        endSign = new double[endRow.length];
        endOffset = new double[endRow.length];
        listEnds(rows, cuts, cell);
    }

    private static int[] cellsAt(int[] time, int[] switched) {
        int[] cells = new int[switched.length];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = 2 * time[i] + switched[i];
        }
        return cells;
    }

    private void countDeaths(RiskRows rows, Cuts cuts, RiskIndex index) {
        for (int i : deadRows) {
            deaths[index.end[i]]++;
            pieceAt[index.end[i]] = cuts.pieceOf(rows.stop[i]);
        }
    }

    /** End 2i is row i's start, and end 2i + 1 its stop. */
    private static double timeOf(RiskRows rows, int end) {
        return end % 2 == 0 ? rows.start[end / 2] : rows.stop[end / 2];
    }

    /** Returns each end's cell among the pieces, or −1 for one at time 0, which bounds no time at risk. */
    private static int[] cellsOfEnds(RiskRows rows, Cuts cuts) {
        int[] cell = new int[2 * rows.size()];
        for (int end = 0; end < cell.length; end++) {
            double time = timeOf(rows, end);
            cell[end] = time > 0 ? 2 * cuts.pieceOf(time) + rows.switched[end / 2] : -1;
        }
        return cell;
    }

    private static int[] firstPlaces(int[] cell, int cells) {
        int[] first = new int[cells + 1];
        for (int own : cell) {
            first[own + 1] += own < 0 ? 0 : 1;
        }
        for (int own = 1; own < first.length; own++) {
            first[own] += first[own - 1];
        }
        return first;
    }

    private void listEnds(RiskRows rows, Cuts cuts, int[] cell) {
        int[] next = firstEnd.clone();
        for (int end = 0; end < cell.length; end++) {
            if (cell[end] >= 0) {
                int at = next[cell[end]]++;
                endRow[at] = end / 2;
                endSign[at] = end % 2 == 0 ? -1 : 1;
                endOffset[at] = endSign[at] * (timeOf(rows, end) - cuts.start(cell[end] / 2));
            }
        }
    }
}
