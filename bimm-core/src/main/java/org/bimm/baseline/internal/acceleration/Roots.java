package org.bimm.baseline.internal.acceleration;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Finds where a function of ψ changes sign. It may be a step function, and NaN in places. */
final class Roots {
    /** ψ is searched within ± this: time ratios of up to 55. */
    static final double RANGE = 4;

    static final double TOLERANCE = 1e-7;

    private Roots() {}

    /** Returns a sign change between two points at which the function's values are known and differ in sign. */
    static double between(DoubleUnaryOperator f, double a, double fa, double b, double fb, double tolerance) {
        return new BrentSolver(0, tolerance, 0)
                .solve(1000, x -> x == a ? fa : x == b ? fb : f.applyAsDouble(x), Math.min(a, b), Math.max(a, b));
    }

    static boolean differ(double first, double second) {
        return (first > 0 && second <= 0) || (first <= 0 && second > 0);
    }

    /** Steps out from 0 both ways, and returns the first sign change met; NaN if there is none in range. */
    static double nearestZero(DoubleUnaryOperator f, double step, double tolerance) {
        double atZero = f.applyAsDouble(0);
        double left = atZero;
        double right = atZero;
        for (int k = 1; k * step <= RANGE; k++) {
            double nextLeft = f.applyAsDouble(-k * step);
            double nextRight = f.applyAsDouble(k * step);
            double below = differ(left, nextLeft)
                    ? between(f, -(k - 1) * step, left, -k * step, nextLeft, tolerance)
                    : Double.NaN;
            double above = differ(right, nextRight)
                    ? between(f, (k - 1) * step, right, k * step, nextRight, tolerance)
                    : Double.NaN;
            if (!Double.isNaN(below) || !Double.isNaN(above)) {
                return Double.isNaN(above) || -below < above ? below : above;
            }
            left = nextLeft;
            right = nextRight;
        }
        return Double.NaN;
    }
}
