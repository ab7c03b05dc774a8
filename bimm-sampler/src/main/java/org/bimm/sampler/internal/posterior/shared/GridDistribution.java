package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.internal.Text;

/**
 * A distribution on the line, tabulated from its log density. It is uniform within each cell. The cells are narrowest at a centre and
 * widen away from it, so that one grid suits both sharp and heavy-tailed densities. Immutable.
 */
final class GridDistribution {
    /** How far the grid reaches on either side of its centre. */
    private static final double REACH = 8;

    /** An odd number puts no edge on the centre, where a density may be infinite. */
    private static final int CELLS = 999;

    /** Within about this distance of the centre the cells are equally wide. */
    private static final double CORE = 0.005;

    private static final double[] OFFSETS = IntStream.rangeClosed(0, CELLS)
            .mapToDouble(i -> CORE * Math.sinh(Math.log(2 * REACH / CORE) * (2.0 * i / CELLS - 1)))
            .toArray();

    /** Probabilities nearer than this to 0 or 1 are lost to rounding. */
    private static final double LEAST_TAIL = 1e-12;

    private final double centre;
    private final double[] cumulative = new double[CELLS + 1];
    private final double[] height = new double[CELLS];

    GridDistribution(DoubleUnaryOperator logDensity, double centre) {
        this.centre = centre;
        double[] logs = Arrays.stream(OFFSETS)
                .map(offset -> logDensity.applyAsDouble(centre + offset))
                .toArray();
        double top = Arrays.stream(logs).max().orElseThrow();
        if (!Double.isFinite(top)) {
            throw new NotEstimableException("the bridge's log density is " + top + " near an overall effect of "
                    + Text.brief(centre) + ". It must be finite somewhere, and elsewhere may be -Infinity");
        }
        for (int i = 0; i < CELLS; i++) {
            height[i] = (Math.exp(logs[i] - top) + Math.exp(logs[i + 1] - top)) / 2;
            cumulative[i + 1] = cumulative[i] + height[i] * (OFFSETS[i + 1] - OFFSETS[i]);
        }
    }

    /** Returns the log density of the table, up to a constant. */
    double logDensity(double x) {
        return Math.log(height[cellOf(OFFSETS, x - centre)]);
    }

    double quantile(double probability) {
        double mass = Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, probability)) * cumulative[CELLS];
        int i = cellOf(cumulative, mass);
        return centre + OFFSETS[i] + (mass - cumulative[i]) / height[i];
    }

    double variance() {
        double first = 0;
        double second = 0;
        for (int i = 0; i < CELLS; i++) {
            double middle = (OFFSETS[i] + OFFSETS[i + 1]) / 2;
            double share = (cumulative[i + 1] - cumulative[i]) / cumulative[CELLS];
            first += share * middle;
            second += share * middle * middle;
        }
        return second - first * first;
    }

    /** Returns the last cell whose lower edge is at or below a value, or else the first. */
    private static int cellOf(double[] edges, double value) {
        int low = 0;
        for (int high = CELLS; high - low > 1; ) {
            int middle = (low + high) >>> 1;
            if (edges[middle] <= value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
