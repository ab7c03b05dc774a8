package org.bimm.sampler.internal.sort;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.bimm.internal.Times;

/**
 * Sorts survival times in about linear time, like a counting sort. Time is divided into a fine grid of cells, each with
 * one bit. Every patient sets the bit of their cell, and their rank is the number of set bits below it. The few
 * patients whose bit is already set, called collisions, are placed by insertion sort.
 *
 * <p>Ties are detected only during that insertion. Two times that are equal within the tolerance but fall in
 * neighbouring cells may therefore be treated as distinct. The probability of that is about the tolerance divided by a
 * cell's width.
 */
public final class BitmapSort {
    /** How a sort ended. */
    public enum Ending {
        UNTIED,
        /** Sorted, with deaths first among tied times. */
        TIED,
        /** Not sorted, because too many patients share a cell. The caller must use another sort. */
        CROWDED
    }

    private static final int MOVES_PER_PATIENT = 4;
    /** Element k has only bit k set. Looking that up is faster than shifting by a variable count. */
    private static final long[] ONE_BIT =
            LongStream.range(0, Long.SIZE).map(k -> 1L << k).toArray();

    /** The patients, earliest first. */
    public final int[] order;

    /** Each patient's place in that order. */
    public final int[] rank;

    private final int shift;
    private final int[] bit;
    private final long[] bits;
    /** For each 64-bit word of the bitmap, the number of patients in earlier words. */
    private final int[] before;

    /** For each word, the number of its collisions that are still to be inserted. */
    private final int[] unplaced;

    private final int[] colliding;

    /** Makes room for this many patients, whose cells are below this number. About 64 bits are used for each. */
    public BitmapSort(int count, int cells) {
        shift = 31 - Integer.numberOfLeadingZeros(Math.max(1, cells / 48 / Math.max(1, count)));
        order = new int[count];
        rank = new int[count];
        bit = new int[count];
        colliding = new int[count];
        bits = new long[(cells >> shift >> 6) + 1];
        before = new int[bits.length + 1];
        unplaced = new int[bits.length];
    }

    public Ending sort(int[] cell, double[] times, boolean[] events) {
        for (int i = 0; i < bit.length; i++) {
            bit[i] = cell[i] >> shift;
        }
        Arrays.fill(bits, 0);

        int collisions = 0;
        for (int i = mark(0); i < bit.length; i = mark(i + 1)) {
            colliding[collisions++] = i;
            unplaced[bit[i] >> 6]++;
        }
        countWords();
        readRanks();
        return collisions == 0 ? Ending.UNTIED : insert(collisions, times, events);
    }

    /**
     * Sets each patient's bit, from this patient on. Returns the first patient whose bit was already set, or the number
     * of patients.
     */
    private int mark(int from) {
        for (int i = from; i < bit.length; i++) {
            long word = bits[bit[i] >> 6];
            long marked = word | ONE_BIT[bit[i] & 63];
            if (marked == word) {
                return i;
            }
            bits[bit[i] >> 6] = marked;
        }
        return bit.length;
    }

    private void countWords() {
        int total = 0;
        for (int word = 0; word < bits.length; word++) {
            total += unplaced[word] + Long.bitCount(bits[word]);
            before[word + 1] = total;
        }
    }

    /**
     * Ranks the patients by counting bits. It runs backwards, so that where several share a bit, the first of them
     * keeps the position.
     */
    private void readRanks() {
        for (int i = bit.length - 1; i >= 0; i--) {
            int place = before[bit[i] >> 6] + Long.bitCount(bits[bit[i] >> 6] & (ONE_BIT[bit[i] & 63] - 1));
            rank[i] = place;
            order[place] = i;
        }
    }

    private Ending insert(int collisions, double[] times, boolean[] events) {

        Ending ending = Ending.UNTIED;
        int budget = MOVES_PER_PATIENT * rank.length;
        for (int k = 0; k < collisions; k++) {
            int patient = colliding[k];
            int word = bit[patient] >> 6;
            int first = before[word];
            int place = before[word + 1] - unplaced[word]--;
            for (; place > first && budget >= 0; place--, budget--) {
                int other = order[place - 1];
                if (Times.before(times[other], times[patient])) {
                    break;
                }
                if (!Times.before(times[patient], times[other])) {
                    ending = Ending.TIED;
                    if (events[other] || !events[patient]) {
                        break;
                    }
                }
                order[place] = other;
                rank[other] = place;
            }
            order[place] = patient;
            rank[patient] = place;
        }
        return budget < 0 ? Ending.CROWDED : ending;
    }
}
