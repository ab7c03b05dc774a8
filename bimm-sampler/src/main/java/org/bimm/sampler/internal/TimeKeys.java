package org.bimm.sampler.internal;

import java.util.Arrays;
import org.bimm.internal.Times;

/**
 * Stands whole numbers in for one stratum's imputed times, since those can be sorted across many draws at once. A key is
 * the time in ticks of about a billionth of the follow-up, and then one bit that is set if it is censored. Where keys are
 * too close to tell an order from a tie, the draw is marked as unsure. Immutable, and shared by all threads.
 */
final class TimeKeys {
    /** Its grid takes as much memory as this many entries of a {@link ScoreTable}. */
    static final int COST_IN_ENTRIES = 1024;

    private static final int LAST_TICK = (1 << 30) - 1;
    /** Keys this far apart are not tied, however they were rounded. */
    private static final int NEAR = 2 * ((int) (Times.TOLERANCE * LAST_TICK) + 4);

    private static final int CELL_BITS = 16;
    /** Adding this leaves the nearest whole number in a double's low bits, more cheaply than a cast would. */
    private static final double ROUNDER = 0x1.8p52;

    private final FixedPatients fixed;
    private final double scale;
    /** The keys that are too close to each knot, from and to; then a sentinel. */
    private final int[] nearFrom;

    private final int[] nearTo;
    /** For each equal cell of keys, twice the knots before it; the complement of those knots if one is near it. */
    private final int[] grid = new int[1 << (31 - CELL_BITS)];

    /** Needs a knot after time 0. */
    TimeKeys(FixedPatients fixed) {
        this.fixed = fixed;
        scale = 0.98 * LAST_TICK / fixed.high[fixed.knots - 1];
        nearFrom = new int[fixed.knots + 1];
        nearTo = new int[fixed.knots + 1];
        int filled = 0;
        for (int k = 0; k < fixed.knots; k++) {
            nearFrom[k] = Math.max(0, key(fixed.tiesFrom[k]) - NEAR);
            nearTo[k] = key(fixed.high[k]) + NEAR;
            int from = Math.max(filled, nearFrom[k] >> CELL_BITS);
            Arrays.fill(grid, filled, from, 2 * k);
            filled = (nearTo[k] >> CELL_BITS) + 1;
            Arrays.fill(grid, from, filled, ~k);
        }
        Arrays.fill(grid, filled, grid.length, 2 * fixed.knots);
        nearFrom[fixed.knots] = Integer.MAX_VALUE;
        nearTo[fixed.knots] = Integer.MAX_VALUE;
    }

    /** Writes the keys of the stratum's i-th moving patient, and spoils the times. */
    void write(int i, double[] times, boolean dies, int[] keys, int lanes) {
        round(times, lastTick(i), lanes);
        int censored = dies ? 0 : 1;
        for (int lane = 0; lane < lanes; lane++) {
            keys[lane] = deathAt(times[lane]) | censored;
        }
    }

    /** As {@link #write}, for a patient who dies unless the time is past this limit, and is then censored there. */
    void writeCensored(int i, double[] times, double limit, int[] keys, int lanes) {
        double latestDeath = limit / (1 - Times.TOLERANCE);
        for (int lane = 0; lane < lanes; lane++) {
            keys[lane] = (int) (Double.doubleToRawLongBits(latestDeath - times[lane]) >> 63);
        }
        round(times, lastTick(i), lanes);
        int censored = censoredAt(Math.min(limit, lastTick(i) / scale));
        for (int lane = 0; lane < lanes; lane++) {
            int death = deathAt(times[lane]);
            keys[lane] = death ^ ((death ^ censored) & keys[lane]);
        }
    }

    /** Marks the lanes in which two neighbouring keys may be tied, if a tie between them would matter. */
    static void markTies(int[] earlier, int[] later, boolean efron, int[] unsure, int lanes) {
        if (efron) {
            // For deaths in one arm, Efron's rule is the same as any order among them.
            for (int lane = 0; lane < lanes; lane++) {
                unsure[lane] |= ((later[lane] - earlier[lane] - NEAR) >>> 31) & (earlier[lane] ^ later[lane]);
            }
        } else {
            for (int lane = 0; lane < lanes; lane++) {
                unsure[lane] |= ((later[lane] - earlier[lane] - NEAR) >>> 31) & ~(earlier[lane] & later[lane]);
            }
        }
    }

    /** Writes for each key twice the number of knots before it, plus its last bit, and marks those too near a knot. */
    void place(int[] keys, int[] places, int[] unsure, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            int key = keys[lane];
            int place = grid[key >>> CELL_BITS];
            if (place < 0) {
                int knot = gapOf(key);
                unsure[lane] |= (nearFrom[knot] - 1 - key) >>> 31;
                place = 2 * knot;
            }
            places[lane] = place | (key & 1);
        }
    }

    /** Returns the number of knots that are surely before a key. */
    int gapOf(int key) {
        int place = grid[key >>> CELL_BITS];
        int knot = place < 0 ? ~place : place / 2;
        while (key > nearTo[knot]) {
            knot++;
        }
        return knot;
    }

    /** Past the last knot the order has no effect, so each patient's times end at a tick of their own. */
    private static double lastTick(int i) {
        return LAST_TICK - NEAR * i;
    }

    private void round(double[] times, double lastTick, int lanes) {
        double ticksPerUnit = scale;
        for (int lane = 0; lane < lanes; lane++) {
            times[lane] = Math.min(times[lane] * ticksPerUnit, lastTick) + ROUNDER;
        }
    }

    /** Even the nonsense in a lane that is already unsure gives a key within the grid. */
    private static int deathAt(double rounded) {
        return ((int) Double.doubleToRawLongBits(rounded) & LAST_TICK) << 1;
    }

    /** Someone censored in a tie with a knot is at risk there, as they would be just after it. */
    private int censoredAt(double time) {
        int gap = fixed.gapOf(time);
        int knot = fixed.isWithin(gap, time) ? -1 : time >= fixed.tiesFrom[gap] ? gap : gap - 1;
        return (knot < 0 ? key(time) : nearTo[knot] + 1) | 1;
    }

    private int key(double time) {
        return (int) Math.rint(time * scale) << 1;
    }
}
