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

    /** The search goes this near to where the function is undefined before it gives up. */
    private static final double EDGE = 0.05;

    // A crossing is judged by points over this share of its way from the root away. Chords must keep this share of the
    // slope.
    private static final double APART = 0.02;
    private static final double LEAST_SLOPE = 0.5;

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
        return Double.isNaN(function.applyAsDouble(start))
                ? Double.NaN
                : new Search(target, start).finish(run, tolerance);
    }

    /**
     * Returns whether the function passes firmly through a target: the chord from that crossing to each known point on its side
     * of the root is not far flatter than the one to the root. Otherwise there may be several, or noise may move it a long way.
     */
    boolean passesFirmly(double root, double crossing, double target) {
        double reach = crossing - root;
        return Double.isInfinite(crossing)
                || known.stream()
                        .filter(b -> (b - root) * reach > 0 && Math.abs((b - crossing) / reach) > APART)
                        .noneMatch(b ->
                                (function.applyAsDouble(b) - target) / (b - crossing) / (target / reach) < LEAST_SLOPE);
    }

    /** One search, which goes one way from its start. */
    private final class Search {
        private final double target;
        private final double way;

        // The bracket. At its far end the function has passed the target or is undefined; at first that end is
        // infinite.
        private double near;
        private double far;

        // The points of the next secant. The other is NaN while only one is known.
        private double last;
        private double other;

        Search(double target, double start) {
            this.target = target;
            way = gap(start) < 0 ? -1 : 1;
            near = start;
            last = start;
            far = way * Double.POSITIVE_INFINITY;
            other = Objects.requireNonNullElse(way > 0 ? known.lower(start) : known.higher(start), Double.NaN);
            for (double b : (way > 0 ? known : known.descendingSet()).tailSet(start, false)) {
                if (Double.isInfinite(far)) {
                    take(b);
                }
            }
            if (last == far && Math.abs(gap(near)) <= Math.abs(gap(far))) {
                last = near;
                other = far;
            }
        }

        double finish(double run, double tolerance) {
            for (int step = 0; ; step++) {
                double lastGap = gap(last);
                double otherGap = Double.isNaN(other) ? Double.NaN : gap(other);
                double next = last + lastGap * (Double.isNaN(otherGap) ? run : (last - other) / (otherGap - lastGap));
                boolean within = (next - near) * way > 0 && (far - next) * way > 0;
                boolean trusted = within && SHRINKAGE * Math.abs(lastGap) < Math.abs(otherGap);
                if (Math.abs(lastGap) <= tolerance || (trusted && Math.abs(lastGap * otherGap) < 2 * tolerance)) {
                    return trusted ? next : last;
                } else if (isHopeless()) {
                    return Double.NaN;
                } else if (Double.isInfinite(far)) {
                    take(near + way * (within ? Math.min(LONGEST_STRIDE, way * (next - near)) : LONGEST_STRIDE));
                } else if (Math.abs(far - near) < NARROWEST) {
                    return (near + far) / 2;
                } else {
                    take(within && (step < PATIENCE || step % 2 == 1) ? next : (near + far) / 2);
                }
            }
        }

        private boolean isHopeless() {
            return Double.isInfinite(far)
                    ? way * near >= FARTHEST
                    : Double.isNaN(gap(far)) && Math.abs(far - near) < EDGE;
        }

        private void take(double b) {
            double gap = gap(b);
            if (way * gap >= 0) {
                near = b;
            } else {
                far = b;
            }
            if (!Double.isNaN(gap)) {
                other = last;
                last = b;
            }
        }

        private double gap(double b) {
            return function.applyAsDouble(b) - target;
        }
    }
}
