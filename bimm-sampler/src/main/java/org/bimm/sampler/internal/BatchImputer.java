package org.bimm.sampler.internal;

import org.jspecify.annotations.Nullable;

/**
 * The mapping of {@link Imputer} for one switcher in many draws, each in its own lane. The inverse of a cumulative hazard
 * is a broken line, so it is written as a line plus a bend at each cut, in loops without a branch that the compiler
 * vectorises.
 */
final class BatchImputer {
    /** The bends cancel, and lose as many digits as the largest hazard has more than the smallest. */
    private static final double WIDEST_RATIO = 1e5;

    private final Imputer one;
    private final int pieces;
    // Each of these is by piece, and then by lane.
    private final double[][] switched;
    private final double[][] switchedBefore;
    private final double[][] stay;
    private final double[][] stayBefore;
    /** The slope in the first piece, and then half of each change in it. */
    private final double[][] bend;

    private final double[] target;

    BatchImputer(Imputer one, int capacity) {
        this.one = one;
        pieces = one.stay.length;
        switched = new double[pieces][capacity];
        switchedBefore = new double[pieces][capacity];
        stay = new double[pieces][capacity];
        stayBefore = new double[pieces][capacity];
        bend = new double[pieces][capacity];
        target = new double[capacity];
    }

    /** Copies the hazards that the imputer now holds into a lane. Returns false if its times will not be accurate. */
    boolean load(int lane) {
        double highest = 0;
        double steepest = 0;
        for (int j = 0; j < pieces; j++) {
            switched[j][lane] = one.switched[j];
            switchedBefore[j][lane] = one.switchedBefore[j];
            stay[j][lane] = one.stay[j];
            stayBefore[j][lane] = one.stayBefore[j];
            bend[j][lane] = j == 0 ? one.stayInverse[0] : (one.stayInverse[j] - one.stayInverse[j - 1]) / 2;
            // Sums bound the largest values, without a branch.
            highest += one.stay[j] + one.switched[j];
            steepest += one.stayInverse[j];
        }
        return highest * steepest < WIDEST_RATIO * pieces;
    }

    /** Writes switcher i's time in each lane, after adding any extra to their cumulative hazard. */
    void impute(int i, double @Nullable [] extra, double[] times, int lanes) {
        int end = one.endPiece[i];
        line(switchedBefore[end], switched[end], one.endOffset[i], lanes);
        if (extra != null) {
            add(extra, lanes);
        }
        int wait = one.waitPiece[i];
        if (wait > 0 || one.waitOffset[i] > 0) {
            addLine(-1, switchedBefore[wait], switched[wait], one.waitOffset[i], lanes);
            addLine(1, stayBefore[wait], stay[wait], one.waitOffset[i], lanes);
        }
        begin(one.crossover[i], bend[0], times, lanes);
        for (int j = 1; j < pieces; j++) {
            bend(stayBefore[j], bend[j], times, lanes);
        }
    }

    private void line(double[] base, double[] rate, double time, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            target[lane] = base[lane] + rate[lane] * time;
        }
    }

    private void add(double[] extra, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            target[lane] += extra[lane];
        }
    }

    private void addLine(double sign, double[] base, double[] rate, double time, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            target[lane] += sign * (base[lane] + rate[lane] * time);
        }
    }

    private void begin(double crossover, double[] slope, double[] times, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            times[lane] = crossover + target[lane] * slope[lane];
        }
    }

    private void bend(double[] at, double[] halfChange, double[] times, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            double past = target[lane] - at[lane];
            times[lane] += (past + Math.abs(past)) * halfChange[lane];
        }
    }
}
