package org.bimm.sampler.internal;

import java.util.Arrays;
import org.bimm.internal.Times;

/**
 * Sorts times without comparing them. Each sets the bit of its cell in a fine grid, and its rank is the number of bits
 * below. Only the few that find their bit taken are placed by insertion, which is also where ties are found: a tie across
 * the edge of a cell, with a chance of about the tie's width over the cell's, is taken as an order.
 */
final class BitmapSort {
    /** How a sort ended. */
    enum Ending {
        UNTIED,
        /** Sorted, with deaths first among tied times. */
        TIED,
        /** Given up, since too many share a cell. */
        CROWDED
    }

    private static final int MOVES_PER_PATIENT = 4;

    /** The patients, earliest first. */
    final int[] order;

    /** Each patient's place in that order. */
    final int[] rank;

    private final int shift;
    private final long[] bits;
    private final int[] before;
    private final int[] inserted;
    private final int[] displaced;

    /** Makes room for this many patients, whose cells are below this number. About 64 bits are used for each. */
    BitmapSort(int count, int cells) {
        shift = 31 - Integer.numberOfLeadingZeros(Math.max(1, cells / 48 / Math.max(1, count)));
        order = new int[count];
        rank = new int[count];
        displaced = new int[count];
        bits = new long[(cells >> shift >> 6) + 1];
        before = new int[bits.length];
        inserted = new int[bits.length];
    }

    Ending sort(int[] cell, double[] times, boolean[] events) {
        Arrays.fill(bits, 0);
        Arrays.fill(before, 0);
        int clashes = 0;
        for (int i = mark(cell, 0); i < rank.length; i = mark(cell, i + 1)) {
            displaced[clashes++] = i;
            before[cell[i] >> shift >> 6]++;
        }
        int total = 0;
        for (int word = 0; word < bits.length; word++) {
            int own = before[word] + Long.bitCount(bits[word]);
            before[word] = total;
            total += own;
        }
        // Going backwards leaves each place to the patient who took the bit.
        for (int i = rank.length - 1; i >= 0; i--) {
            int bit = cell[i] >> shift;
            int place = before[bit >> 6] + Long.bitCount(bits[bit >> 6] & ~(-1L << bit));
            rank[i] = place;
            order[place] = i;
        }
        return clashes == 0 ? Ending.UNTIED : insert(clashes, cell, times, events);
    }

    /** Sets bits until one is found taken, and returns where it stopped. */
    private int mark(int[] cell, int from) {
        for (int i = from; i < cell.length; i++) {
            int bit = cell[i] >> shift;
            long word = bits[bit >> 6];
            long marked = word | 1L << bit;
            if (marked == word) {
                return i;
            }
            bits[bit >> 6] = marked;
        }
        return cell.length;
    }

    private Ending insert(int clashes, int[] cell, double[] times, boolean[] events) {
        Arrays.fill(inserted, 0);
        Ending ending = Ending.UNTIED;
        int budget = MOVES_PER_PATIENT * rank.length;
        for (int k = 0; k < clashes && budget >= 0; k++) {
            int patient = displaced[k];
            int word = cell[patient] >> shift >> 6;
            int first = before[word];
            int place = first + Long.bitCount(bits[word]) + inserted[word]++;
            for (; place > first; place--, budget--) {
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
