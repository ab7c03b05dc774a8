package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.List;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Times;
import org.bimm.trial.Patient;

/**
 * The patients of one stratum whose times never change, sorted and counted once. Their distinct times are knots, and a
 * lookup grid ranks any other time among them in about one step. Immutable, and shared by all threads.
 */
final class FixedPatients {
    private static final int CELLS_PER_KNOT = 8;

    final int knots;
    /** Each knot's latest time, then +∞. */
    final double[] high;
    /** For each gap between knots, the times between which a moving patient ties with neither end. */
    final double[] clearFrom;

    final double[] clearTo;
    /** Patients at risk at each knot, then 0. */
    final int[] controlAtRisk;

    final int[] treatedAtRisk;
    final int[] controlDeaths;
    final int[] treatedDeaths;
    /** For each death: its knot, and the fixed patients at risk, less Efron's share of those tied with it. */
    final int[] termKnot;

    final double[] termControl;
    final double[] termTreated;
    final int totalTreatedDeaths;

    private final int[] grid;
    private final double scale;
    private final int cells;

    FixedPatients(List<Patient> patients, boolean efron) {
        int n = patients.size();
        double[] time = new double[n];
        Arrays.setAll(time, i -> patients.get(i).time());
        high = new double[n + 1];
        clearFrom = new double[n + 1];
        clearTo = new double[n + 1];
        controlAtRisk = new int[n + 1];
        treatedAtRisk = new int[n + 1];
        controlDeaths = new int[n + 1];
        treatedDeaths = new int[n + 1];
        int k = -1;
        int deaths = 0;
        int treatedTotal = 0;
        clearFrom[0] = -1;
        for (int i : IndexSort.of(time)) {
            if (k < 0 || Times.before(high[k], time[i])) {
                clearTo[++k] = time[i] * (1 - Times.TOLERANCE);
            }
            high[k] = time[i];
            clearFrom[k + 1] = time[i] / (1 - Times.TOLERANCE);
            int treated = patients.get(i).arm().indicator();
            int dies = patients.get(i).event() ? 1 : 0;
            (treated == 1 ? treatedAtRisk : controlAtRisk)[k]++;
            (treated == 1 ? treatedDeaths : controlDeaths)[k] += dies;
            deaths += dies;
            treatedTotal += treated * dies;
        }
        knots = k + 1;
        totalTreatedDeaths = treatedTotal;
        high[knots] = Double.POSITIVE_INFINITY;
        clearTo[knots] = Double.POSITIVE_INFINITY;
        for (k = knots - 1; k >= 0; k--) {
            controlAtRisk[k] += controlAtRisk[k + 1];
            treatedAtRisk[k] += treatedAtRisk[k + 1];
        }
        termKnot = new int[deaths];
        termControl = new double[deaths];
        termTreated = new double[deaths];
        listTerms(efron);
        cells = CELLS_PER_KNOT * knots + 1;
        scale = knots == 0 || high[knots - 1] == 0 ? 0 : (cells - 1) / high[knots - 1];
        grid = new int[cells + 2];
        for (k = 0; k < knots; k++) {
            grid[cell(high[k]) + 1]++;
        }
        for (int cell = 0; cell <= cells; cell++) {
            grid[cell + 1] += grid[cell];
        }
    }

    /** Returns the number of knots earlier than this time. */
    int gapOf(double time) {
        int cell = cell(time);
        int gap = grid[cell];
        // The sign bit steps over one knot without a branch, which could not be predicted.
        gap += (int) (Double.doubleToRawLongBits(high[gap] - time) >>> 63);
        if (time > high[gap]) {
            int found = Arrays.binarySearch(high, gap, grid[cell + 1], time);
            return found >= 0 ? found : -found - 1;
        }
        return gap;
    }

    private int cell(double time) {
        return Math.min(cells, (int) (time * scale));
    }

    private void listTerms(boolean efron) {
        int term = 0;
        for (int k = 0; k < knots; k++) {
            int tied = controlDeaths[k] + treatedDeaths[k];
            for (int step = 0; step < tied; step++, term++) {
                double gone = efron ? (double) step / tied : 0;
                termKnot[term] = k;
                termControl[term] = controlAtRisk[k] - gone * controlDeaths[k];
                termTreated[term] = treatedAtRisk[k] - gone * treatedDeaths[k];
            }
        }
    }
}
