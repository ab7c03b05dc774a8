package org.bimm.sampler.internal;

import java.util.function.DoubleUnaryOperator;

/**
 * Finds where g(b) − b changes sign from positive to negative.
 *
 * <p>The paper iterates b ← g(b) until the change is below 1e-6. But a Cox fit depends on ranks alone, so g is a step
 * function, and that iteration is slow and can cycle for ever around a jump. This search takes secant steps while far
 * from the root, plain steps to land on a tread, and bisects whenever a step would leave the bracket found so far.
 */
public final class FixedPoint {
    /** How a search ended. */
    public enum Ending {
        /** At a point that g leaves in place. */
        ON_STEP,
        /** At a jump of g across the diagonal. */
        ON_JUMP,
        /** Nowhere: g was undefined, or led off to infinity. */
        NONE
    }

    /** The paper's tolerance. */
    public static final double TOLERANCE = 1e-6;

    private static final double FARTHEST = 15;
    private static final double STEEPEST = 0.9;
    private static final int MAX_EVALUATIONS = 200;
    /** From this many evaluations on, every other step bisects, which bounds the search. */
    private static final int PATIENCE = 12;

    private final DoubleUnaryOperator map;
    private double root;
    private int evaluations;

    /** Takes g, which returns NaN where it is undefined. */
    public FixedPoint(DoubleUnaryOperator map) {
        this.map = map;
    }

    /**
     * Searches.
     *
     * @param start the first b
     * @param slope about how steeply g climbs
     * @param grain about how high one of its steps is
     */
    public Ending solve(double start, double slope, double grain) {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        double b = start;
        double lastB = Double.NaN;
        double lastG = Double.NaN;
        double climb = slope;
        for (evaluations = 1; evaluations <= MAX_EVALUATIONS && Math.abs(b) < FARTHEST; evaluations++) {
            double g = map.applyAsDouble(b);
            if (Double.isNaN(g)) {
                if (Double.isNaN(lastB) || Math.abs(b - lastB) < TOLERANCE) {
                    break;
                }
                b = (b + lastB) / 2;
                continue;
            }
            double gap = g - b;
            if (Math.abs(gap) < TOLERANCE) {
                root = g;
                return Ending.ON_STEP;
            }
            low = gap > 0 ? b : low;
            high = gap > 0 ? high : b;
            if (high - low < TOLERANCE) {
                root = (low + high) / 2;
                return Ending.ON_JUMP;
            }
            if (Math.abs(b - lastB) > 50 * grain) {
                climb = (g - lastG) / (b - lastB);
            }
            boolean plain = Math.abs(gap) < 5 * grain || Math.abs(g - lastG) < TOLERANCE / 10;
            lastB = b;
            lastG = g;
            b = plain ? g : b + Math.max(-1, Math.min(1, gap / (1 - Math.min(STEEPEST, climb))));
            boolean bisect = evaluations >= PATIENCE && evaluations % 2 == 0 && high - low < Double.POSITIVE_INFINITY;
            if (bisect || !(b > low && b < high)) {
                b = !bisect && g > low && g < high ? g : (low + high) / 2;
            }
        }
        root = Double.NaN;
        return Ending.NONE;
    }

    /** Returns the point found, or NaN. */
    public double root() {
        return root;
    }

    /** Returns how often g was evaluated. */
    public int evaluations() {
        return evaluations;
    }
}
