package org.bimm.baseline.internal.switching;

import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.Design;

/** A natural cubic spline, in the truncated power basis. */
final class NaturalSpline {
    private static final int DEGREES_OF_FREEDOM = 3;

    private final double[] knots;

    /** Puts the knots at the ends and at even quantiles of these ascending times. Ties among them cost degrees of freedom. */
    NaturalSpline(double[] times) {
        knots = Times.distinct(IntStream.rangeClosed(0, DEGREES_OF_FREEDOM)
                .mapToDouble(k -> Stats.quantile(times, (double) k / DEGREES_OF_FREEDOM))
                .toArray());
    }

    /** Returns its regressors at these times. */
    Design at(double[] times) {
        Design design = knots.length > 1 ? Design.of("time", times) : Design.empty();
        for (int k = 0; k + 2 < knots.length; k++) {
            double[] column = new double[times.length];
            for (int i = 0; i < column.length; i++) {
                column[i] = cubic(k, times[i]) - cubic(knots.length - 2, times[i]);
            }
            design = design.and(Design.of("spline of time " + (k + 1), column));
        }
        return design;
    }

    private double cubic(int knot, double time) {
        double last = knots[knots.length - 1];
        double own = time > knots[knot] ? time - knots[knot] : 0;
        double beyond = time > last ? time - last : 0;
        return (own * own * own - beyond * beyond * beyond) / (last - knots[knot]);
    }
}
