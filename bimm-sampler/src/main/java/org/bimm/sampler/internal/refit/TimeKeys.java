package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bimm.internal.Times;

/**
 * Encodes one stratum's imputed times as integer keys, which can be sorted for many draws at once. A key is the time in
 * ticks of about a billionth of the follow-up, followed by one bit that is set if the time is censored. If rounding
 * leaves it unclear whether two times are tied, the draw is marked as unsure, and {@link BatchRefit} fits it
 * separately. Immutable, and shared by all threads.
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
    /**
     * For each cell of the grid of keys, 2k if k knots are before it; or ~k, which is negative, if a knot is in or near
     * the cell.
     */
    private final int[] grid = new int[1 << (31 - CELL_BITS)];

    private final int[] slots;

    /**
     * The largest tick for each patient. The order of times after the last knot does not affect the fit, so each
     * patient has a different cap, which avoids false ties.
     */
    private final double[] lastTick;

    /**
     * Each patient's censoring limit. It is often tied with a knot, so its key is computed once by {@link #censoredAt},
     * which allows for that.
     */
    private final double[] limit;

    private final int[] censoredAtLimit;

    /** Needs a knot after time 0. The slots are those of the stratum's moving patients, among all the limits. */
    TimeKeys(FixedPatients fixed, int[] slots, double[] limits) {
        this.fixed = fixed;
        this.slots = slots;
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
        lastTick = IntStream.range(0, slots.length)
                .mapToDouble(i -> LAST_TICK - NEAR * i)
                .toArray();
        limit = Arrays.stream(slots).mapToDouble(slot -> limits[slot]).toArray();
        censoredAtLimit = IntStream.range(0, slots.length)
                .map(i -> censoredAt(Math.min(limit[i], lastTick[i] / scale)))
                .toArray();
    }

    /** Writes the keys of one trial into a lane. */
    void write(double[] time, boolean[] event, int[][] keys, int lane) {
        for (int i = 0; i < slots.length; i++) {
            double own = time[slots[i]];
            int censored = event[slots[i]] ? 0 : 1;
            double tick = own * scale;
            int key = (int) Double.doubleToRawLongBits((tick < lastTick[i] ? tick : lastTick[i]) + ROUNDER) << 1;
            keys[i][lane] = (own == limit[i] ? censored : 0) != 0 ? censoredAtLimit[i] : key | censored;
        }
    }

    /** Marks the lanes in which two neighbouring keys may be tied, if a tie between them would matter. */
    static void markTies(int[] earlier, int[] later, boolean efron, int[] unsure, int lanes) {
        if (efron) {
            // For tied deaths in one arm, Efron's method gives the same likelihood as breaking the ties in any order.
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
