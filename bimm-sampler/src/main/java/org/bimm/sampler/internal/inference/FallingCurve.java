package org.bimm.sampler.internal.inference;

import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds where a costly function of the log hazard ratio, which is smooth and mostly falls, meets a value. Each search starts
 * from the points that earlier ones paid for, and goes on by the secant method within the bracket found so far. Its last step is
 * not checked, since the error of a secant is below half the product of the two gaps that it was drawn through.
 */
final class FallingCurve {
    /** Hazard ratios beyond exp(±5), or about 150, count as unbounded. */
    static final double FARTHEST = 5;

    private static final double LONGEST_STRIDE = 1;
    private static final double NARROWEST = 1e-6;

    /** A last step is trusted only if the gap has just shrunk this many times. */
    private static final double SHRINKAGE = 5;

    /** From this many steps on, every other one bisects, which bounds the search where the function jumps. */
    private static final int PATIENCE = 6;

    private final DoubleUnaryOperator function;
    private final NavigableSet<Double> known;

    /** Takes a function that remembers its values and is NaN where undefined, and a live view of where it has them. */
    FallingCurve(DoubleUnaryOperator function, NavigableSet<Double> known) {
        this.function = function;
        this.known = known;
    }

    /** Returns the known point nearest to this one, or else itself. */
    double nearest(double point) {
        return known.stream()
                .min(Comparator.comparingDouble(b -> Math.abs(b - point)))
                .orElse(point);
    }

    /**
     * Returns the crossing nearest to a start, or NaN if none is found.
     *
     * @param run about how far one goes for the function to fall by 1
     * @param tolerance how far off the function may be there, if it is smooth
     */
    double crossing(double target, double start, double run, double tolerance) {
        DoubleUnaryOperator gap = b -> function.applyAsDouble(b) - target;
        double near = start;
        double way = gap.applyAsDouble(near) < 0 ? -1 : 1;
        double far = way * Double.POSITIVE_INFINITY;
        double other = Objects.requireNonNullElse(way > 0 ? known.lower(near) : known.higher(near), Double.NaN);
        for (double b :
                way > 0 ? known.tailSet(near, false) : known.descendingSet().tailSet(near, false)) {
            if (way * gap.applyAsDouble(b) < 0) {
                far = b;
                other = b;
                break;
            } else if (!Double.isNaN(gap.applyAsDouble(b))) {
                other = near;
                near = b;
            }
        }
        double last = near;
        if (other == far && Math.abs(gap.applyAsDouble(far)) < Math.abs(gap.applyAsDouble(near))) {
            last = far;
            other = near;
        }
        for (int step = 0; ; step++) {
            double lastGap = gap.applyAsDouble(last);
            double otherGap = Double.isNaN(other) ? Double.NaN : gap.applyAsDouble(other);
            if (Double.isNaN(lastGap)) {
                return Double.NaN;
            }
            double next = last + lastGap * (Double.isNaN(otherGap) ? run : (last - other) / (otherGap - lastGap));
            boolean within = (next - near) * way > 0 && (far - next) * way > 0;
            boolean trusted = within && SHRINKAGE * Math.abs(lastGap) < Math.abs(otherGap);
            if (Math.abs(lastGap) <= tolerance || (trusted && Math.abs(lastGap * otherGap) < 2 * tolerance)) {
                return trusted ? next : last;
            }
            if (Double.isInfinite(far)) {
                if (way * near >= FARTHEST) {
                    return Double.NaN;
                }
                next = near + way * (within ? Math.min(LONGEST_STRIDE, way * (next - near)) : LONGEST_STRIDE);
            } else if (Math.abs(far - near) < NARROWEST) {
                return (near + far) / 2;
            } else if (!within || (step >= PATIENCE && step % 2 == 0)) {
                next = (near + far) / 2;
            }
            if (way * gap.applyAsDouble(next) < 0) {
                far = next;
            } else {
                near = next;
            }
            other = last;
            last = next;
        }
    }
}
