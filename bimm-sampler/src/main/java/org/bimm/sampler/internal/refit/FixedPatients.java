package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import java.util.List;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;
import org.bimm.trial.Patient;

/**
 * The fixed patients of one stratum: those whose times are observed, and so the same in every draw. The others, whose
 * times are imputed, are called moving. The fixed patients' distinct times are called knots, and the intervals between
 * knots are gaps: gap k has k knots before it. Each death contributes one term to the partial likelihood.
 *
 * <p>The risk sets at the knots are counted once, and a lookup grid finds the gap of any other time in about one step.
 * Immutable, and shared by all threads.
 */
final class FixedPatients {
    private static final int CELLS_PER_KNOT = 48;
    private static final int MOST_CELLS = 1 << 22;
    /** The grid has this many times more cells before the last knot than after it. */
    private static final int TAIL = 6;

    final int knots;
    /** Each knot's latest time, then +∞. */
    final double[] high;
    /** The earliest time that ties with each knot, then +∞. */
    final double[] tiesFrom;

    /** −1, then the latest time that ties with each knot. */
    private final double[] tiesTo;

    /** Patients at risk at each knot, then 0. */
    final double[] controlAtRisk;

    final double[] treatedAtRisk;
    final int[] controlDeaths;
    final int[] treatedDeaths;
    /** The deaths before each knot, then all. */
    final int[] termsBefore;

    /** For each death: the fixed patients at risk, less Efron's share of those tied with it. */
    final double[] termControl;

    final double[] termTreated;
    final int totalTreatedDeaths;

    /**
     * For each cell of the time grid, the number k of earlier knots; or ~k, which is negative, if the cell contains a
     * knot.
     */
    private final int[] grid;

    private final double scale;
    private final double limit;

    FixedPatients(List<Patient> patients, boolean efron) {
        int n = patients.size();
        double[] time = new double[n];
        Arrays.setAll(time, i -> patients.get(i).time());
        high = new double[n + 1];
        tiesFrom = new double[n + 1];
        tiesTo = new double[n + 1];
        tiesTo[0] = -1;
        controlAtRisk = new double[n + 1];
        treatedAtRisk = new double[n + 1];
        controlDeaths = new int[n + 1];
        treatedDeaths = new int[n + 1];
        knots = countAtKnots(patients, time);
        high[knots] = Double.POSITIVE_INFINITY;
        tiesFrom[knots] = Double.POSITIVE_INFINITY;
        totalTreatedDeaths = Arrays.stream(treatedDeaths).sum();
        termsBefore = new int[knots + 1];
        termControl =
                new double[totalTreatedDeaths + Arrays.stream(controlDeaths).sum()];
        termTreated = new double[termControl.length];
        listTerms(efron);

        int cells = Math.min(MOST_CELLS, CELLS_PER_KNOT * knots) + 2;
        limit = cells;
        // The irrational factor keeps the cells' boundaries away from round times, where ties are common.
        scale = knots == 0 || high[knots - 1] == 0 ? 0 : (cells - 2) / high[knots - 1] * (Math.PI / 3.2);
        grid = new int[cells + cells / TAIL + 2];
        fillGrid();
    }

    /** Writes how many knots are earlier than each cell, or a negative number if a knot is in it. */
    void findGaps(int[] cells, int[] gaps) {
        // Without a branch here, the processor fetches many cells of a large grid at once.
        for (int i = 0; i < gaps.length; i++) {
            gaps[i] = grid[cells[i]];
        }
    }

    int cells() {
        return grid.length;
    }

    /** Returns the number of knots earlier than this time. */
    int gapOf(double time) {
        int gap = grid[cell(time)];
        gap ^= gap >> 31;
        // The sign bit steps over one knot without a branch, which could not be predicted.
        gap += (int) (Double.doubleToRawLongBits(high[gap] - time) >>> 63);
        if (time > high[gap]) {
            int found = Arrays.binarySearch(
                    high, gap, time > high[Math.min(knots, gap + 4)] ? knots : Math.min(knots, gap + 4), time);
            return found >= 0 ? found : -found - 1;
        }
        return gap;
    }

    /** Returns whether a time lies in this gap, and ties with neither end. */
    boolean isWithin(int gap, double time) {
        return time > tiesTo[gap] && time < tiesFrom[gap];
    }

    int deathsAt(int knot) {
        return controlDeaths[knot] + treatedDeaths[knot];
    }

    int cell(double time) {
        double scaled = time * scale;
        // All time past the last knot is squeezed into a few more cells, so that imputed times do not pile up in one.
        double place = scaled < limit ? scaled : limit + limit / TAIL * (1 - limit / scaled);
        // Adding 2⁵² leaves the nearest whole number in the low bits, more cheaply than a cast would.
        return (int) Double.doubleToRawLongBits(place + 0x1p52);
    }

    /** Finds the knots, counts the deaths and those at risk at each, and returns their number. */
    private int countAtKnots(List<Patient> patients, double[] time) {
        int last = -1;
        for (int i : IndexSort.of(time)) {
            if (last < 0 || Times.before(high[last], time[i])) {
                tiesFrom[++last] = time[i] * (1 - Times.TOLERANCE);
            }
            high[last] = time[i];
            tiesTo[last + 1] = time[i] / (1 - Times.TOLERANCE);
            boolean treated = patients.get(i).arm().indicator() == 1;
            (treated ? treatedAtRisk : controlAtRisk)[last]++;
            (treated ? treatedDeaths : controlDeaths)[last] += patients.get(i).event() ? 1 : 0;
        }
        for (int k = last; k >= 0; k--) {
            controlAtRisk[k] += controlAtRisk[k + 1];
            treatedAtRisk[k] += treatedAtRisk[k + 1];
        }
        return last + 1;
    }

    private void fillGrid() {
        int filled = 0;
        for (int k = 0; k <= knots; k++) {
            int from = k < knots ? Math.max(filled, cell(tiesFrom[k])) : grid.length;
            int to = k < knots ? cell(tiesTo[k + 1]) + 1 : from;
            Arrays.fill(grid, filled, from, k);
            Arrays.fill(grid, from, to, ~k);
            filled = to;
        }
    }

    private void listTerms(boolean efron) {
        int term = 0;
        for (int k = 0; k < knots; k++) {
            int tied = deathsAt(k);
            for (int step = 0; step < tied; step++, term++) {
                double gone = efron ? (double) step / tied : 0;
                termControl[term] = controlAtRisk[k] - gone * controlDeaths[k];
                termTreated[term] = treatedAtRisk[k] - gone * treatedDeaths[k];
            }
            termsBefore[k + 1] = term;
        }
    }
}
