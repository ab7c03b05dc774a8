package org.bimm.sampler.internal.inference;

import java.util.function.DoubleUnaryOperator;

/**
 * Finds where g(b) − b changes sign from positive to negative.
 *
 * <p>The paper iterates b ← g(b) until the change is below 1e-6. But a Cox fit depends on ranks alone, so g is a step
 * function, and that iteration is slow and can cycle for ever around a jump. This search takes secant steps while far
 * from the root, plain steps to land on a tread, and bisects whenever a step would leave the bracket found so far.
 */
final class FixedPoint {
    /** How a search ended. */
    enum Ending {
        /** At a point that g leaves in place. */
        ON_STEP,
        /** At a jump of g across the diagonal. */
        ON_JUMP,
        /** Nowhere: g was undefined, or led off to infinity. */
        NONE
    }

    /** The paper's tolerance. */
    static final double TOLERANCE = 1e-6;

    private static final double FARTHEST = 15;
    private static final double STEEPEST = 0.9;
    private static final int MAX_EVALUATIONS = 200;
    /** From this many evaluations on, every other step bisects, which bounds the search. */
    private static final int PATIENCE = 12;

    private double stepHeight;
    private double low;
    private double high;
    private double b;
    private double lastB;
    private double lastG;
    private double climb;
    private boolean over;
    private Ending ending = Ending.NONE;
    private double root;
    private int evaluations;

    /**
     * Searches.
     *
     * @param map g, which returns NaN where it is undefined
     * @param start the first b
     * @param slope about how steeply g climbs
     * @param stepHeight about how high one of its steps is
     */
    Ending solve(DoubleUnaryOperator map, double start, double slope, double stepHeight) {
        begin(start, slope, stepHeight);
        while (!over) {
            advance(map.applyAsDouble(b));
        }
        return ending;
    }

    /** Starts a search that the caller may {@link #advance}, so that many can go in step. */
    void begin(double start, double slope, double height) {
        stepHeight = height;
        low = Double.NEGATIVE_INFINITY;
        high = Double.POSITIVE_INFINITY;
        lastB = Double.NaN;
        lastG = Double.NaN;
        climb = slope;
        evaluations = 0;
        root = Double.NaN;
        ending = Ending.NONE;
        moveTo(start);
    }

    /** Returns where g is wanted next. */
    double point() {
        return b;
    }

    boolean isOver() {
        return over;
    }

    Ending ending() {
        return ending;
    }

    /** Returns how far {@link #point} is from the last one at which g was defined; NaN at first. */
    double stride() {
        return Math.abs(b - lastB);
    }

    /** Takes g at {@link #point}. */
    void advance(double g) {
        evaluations++;
        if (Double.isNaN(g)) {
            moveTo(Math.abs(b - lastB) >= TOLERANCE ? (b + lastB) / 2 : Double.NaN);
            return;
        }
        double gap = g - b;
        low = gap > 0 ? b : low;
        high = gap > 0 ? high : b;
        if (Math.abs(gap) < TOLERANCE) {
            end(Ending.ON_STEP, g);
        } else if (high - low < TOLERANCE) {
            end(Ending.ON_JUMP, (low + high) / 2);
        } else {
            moveTo(next(g, gap));
        }
    }

    private double next(double g, double gap) {
        if (Math.abs(b - lastB) > 50 * stepHeight) {
            climb = (g - lastG) / (b - lastB);
        }
        boolean plain = Math.abs(gap) < 5 * stepHeight || Math.abs(g - lastG) < TOLERANCE / 10;
        lastB = b;
        lastG = g;
        double next = plain ? g : b + Math.max(-1, Math.min(1, gap / (1 - Math.min(STEEPEST, climb))));
        boolean bisect = evaluations >= PATIENCE && evaluations % 2 == 0 && high - low < Double.POSITIVE_INFINITY;
        if (bisect || !(next > low && next < high)) {
            return !bisect && g > low && g < high ? g : (low + high) / 2;
        }
        return next;
    }

    private void moveTo(double point) {
        b = point;
        over = !(Math.abs(point) < FARTHEST) || evaluations == MAX_EVALUATIONS;
    }

    private void end(Ending how, double point) {
        ending = how;
        root = point;
        over = true;
    }

    /** Returns the point found, or NaN. */
    double root() {
        return root;
    }

    /** Returns how often g was evaluated. */
    int evaluations() {
        return evaluations;
    }
}
