package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import org.bimm.internal.Times;
import org.bimm.sampler.internal.sort.BitmapSort;

/**
 * The order of one stratum's imputed times in one draw: the gap in which each falls among the {@link FixedPatients},
 * and its rank among the other imputed times.
 */
final class Placement {
    private static final double EARLIER = 1 - Times.TOLERANCE;

    /** How many knots come before each patient. */
    final int[] gap;

    final BitmapSort sort;
    /**
     * For each rank, the number of moving patients at risk. Looking it up is faster than converting an int to a double.
     */
    final double[] atRisk;
    /** The first {@link #deaths} of these die, and tie with no fixed death. */
    final int[] dying;
    /** The first {@link #ties} of these knots have deaths that moving deaths tie with. */
    final int[] tiedKnots;
    /** For each knot, the number of imputed deaths tied with its deaths. */
    final int[] tiedAt;

    int deaths;
    int ties;
    boolean untied;

    private final FixedPatients fixed;
    private final boolean efron;
    private final int[] cell;
    private final boolean[] listed;
    /** The first {@link #tiedDeaths} of these die in a tie with a fixed death. */
    private final int[] tied;

    private int tiedDeaths;

    Placement(FixedPatients fixed, int count, boolean efron) {
        this.fixed = fixed;
        this.efron = efron;
        cell = new int[count];
        gap = new int[count];
        sort = new BitmapSort(count, fixed.cells());
        atRisk = new double[count + 1];
        Arrays.setAll(atRisk, rank -> count - rank);
        listed = new boolean[count];
        dying = new int[count];
        tied = new int[count];
        tiedKnots = new int[count];
        tiedAt = new int[fixed.knots + 1];
    }

    /**
     * Orders a draw's times. Returns false if too many share a cell of the grid, or if they are tied and Breslow's
     * method is in use.
     */
    boolean update(double[] times, boolean[] events) {
        for (; ties > 0; ties--) {
            tiedAt[tiedKnots[ties - 1]] = 0;
        }
        findCells(times);
        BitmapSort.Ending ending = sort.sort(cell, times, events);
        untied = ending == BitmapSort.Ending.UNTIED;
        // For tied deaths in one arm, Efron's method gives the same likelihood as breaking the ties in any order.
        // Breslow's does not.
        if (ending == BitmapSort.Ending.CROWDED || !(untied || efron)) {
            return false;
        }
        fixed.findGaps(cell, gap);
        for (int i = nextNearKnot(0); i < gap.length; i = nextNearKnot(i + 1)) {
            placeNearKnot(i, times[i], events[i]);
        }
        if (ties > 0 || !Arrays.equals(listed, events)) {
            listDeaths(events);
        }
        return true;
    }

    private void findCells(double[] times) {
        for (int i = 0; i < cell.length; i++) {
            cell[i] = fixed.cell(times[i]);
        }
    }

    /**
     * Returns the next patient whose cell contains a knot. These are few, and handling them outside this loop keeps it
     * fast.
     */
    private int nextNearKnot(int from) {
        for (int i = from; i < gap.length; i++) {
            if (gap[i] < 0) {
                return i;
            }
        }
        return gap.length;
    }

    private void placeNearKnot(int patient, double time, boolean dies) {
        gap[patient] = fixed.gapOf(time);
        if (!fixed.isWithin(gap[patient], time)) {
            untied = false;
            // Among tied times, deaths come first.
            int knot = fixed.gapOf(dies ? time * EARLIER : time / EARLIER + Double.MIN_NORMAL);
            gap[patient] = knot;
            if (dies && time >= fixed.tiesFrom[knot] && fixed.deathsAt(knot) > 0) {
                tied[tiedDeaths++] = patient;
                tiedKnots[ties] = knot;
                ties += tiedAt[knot]++ == 0 ? 1 : 0;
            }
        }
    }

    private void listDeaths(boolean[] events) {
        System.arraycopy(events, 0, listed, 0, listed.length);
        for (; tiedDeaths > 0; tiedDeaths--) {
            listed[tied[tiedDeaths - 1]] = false;
        }
        int found = 0;
        for (int i = 0; i < listed.length; i++) {
            dying[found] = i;
            found += listed[i] ? 1 : 0;
        }
        deaths = found;
    }
}
