package org.bimm.reconstruct;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** Points read off a survival curve, put in order and made to fall. Immutable. */
public final class DigitisedCurve {
    /** A hand on a mouse errs by less than this share of an axis. */
    private static final double SLIP = 0.05;

    /** Two careful clicks on one spot differ by less than this share of an axis. */
    static final double CLICK = 0.005;

    private final double[] times;
    private final double[] survival;
    private final double largestRepair;

    private DigitisedCurve(double[] times, double[] survival, double largestRepair) {
        this.times = times;
        this.survival = survival;
        this.largestRepair = largestRepair;
    }

    /**
     * Takes points in any order, as fractions or percentages. Where they rise, they give way to the nearest that do not.
     *
     * @throws InvalidInputException if they are off the axes, or rise, by more than a slip
     */
    public static DigitisedCurve of(double[] times, double[] survival) {
        return of(times, survival, false);
    }

    /**
     * Takes the points of a curve that rises from 0, and is 1 minus a Kaplan-Meier curve. They are percentages if any is
     * above 1 by more than a slip.
     *
     * @throws InvalidInputException if they are off the axes, or fall, by more than a slip
     */
    public static DigitisedCurve ofIncidence(double[] times, double[] incidence) {
        return of(times, incidence, true);
    }

    private static DigitisedCurve of(double[] times, double[] heights, boolean incidence) {
        if (times.length != heights.length
                || times.length < 2
                || !DoubleStream.concat(Arrays.stream(times), Arrays.stream(heights))
                        .allMatch(Double::isFinite)) {
            throw new InvalidInputException("A curve needs at least two points, each with a finite time and survival.");
        }
        double highest = Arrays.stream(heights).max().orElseThrow();
        double scale = highest > (incidence ? 1 + SLIP : 1.5) ? 100 : 1;
        double last = Arrays.stream(times).max().orElseThrow();
        double[] survival = Arrays.stream(heights)
                .map(height -> incidence ? (scale - height) / scale : height / scale)
                .toArray();
        int[] order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> times[i]).thenComparingDouble(i -> -survival[i]))
                .mapToInt(i -> i)
                .toArray();
        double[] given = Arrays.stream(order).mapToDouble(i -> survival[i]).toArray();
        double rise = given[given.length - 1] - given[0];
        boolean startsAtWrongEnd = given[0] < 0.5 && (rise > 0 || (rise == 0 && times[order[0]] <= 0));
        if (startsAtWrongEnd || rise > SLIP * Math.abs(highest) / scale) {
            String course =
                    " from " + Text.brief(heights[order[0]]) + " to " + Text.brief(heights[order[order.length - 1]]);
            throw new InvalidInputException(
                    incidence
                            ? "The curve goes" + course
                                    + ", but a cumulative incidence rises from 0: leave `incidence` out for a survival curve."
                            : "The curve " + (rise > 0 ? "rises" : "goes") + course
                                    + ", but survival falls from 1: give `incidence` if it is a cumulative incidence.");
        }
        double[] ordered =
                Arrays.stream(order).mapToDouble(i -> Math.max(0, times[i])).toArray();
        straightenSteps(ordered, given);
        double[] falling = falling(given);
        double largest = 0;
        for (int k = 0; k < given.length; k++) {
            largest = Math.max(largest, Math.abs(falling[k] - given[k]));
            if (last <= 0 || times[order[k]] < -SLIP * last || largest > 2 * SLIP) {
                throw new InvalidInputException("The curve's point (" + Text.brief(times[order[k]]) + ", "
                        + Text.brief(heights[order[k]]) + ") is off the axes, or far from any "
                        + (incidence ? "rising" : "falling")
                        + " curve: give one group's curve, and remove stray points.");
            }
        }
        return new DigitisedCurve(ordered, falling, largest);
    }

    /** Returns the times, in ascending order. */
    public double[] times() {
        return times.clone();
    }

    /** Returns the survival at each, as a fraction. */
    public double[] survival() {
        return survival.clone();
    }

    /** Returns the furthest that a point had to be moved up or down. */
    public double largestRepair() {
        return largestRepair;
    }

    /** A step's foot may be clicked just left of its top. That is no rise to be averaged away, but a step at one time. */
    private static void straightenSteps(double[] times, double[] survival) {
        double near = CLICK * times[times.length - 1];
        for (int top = 1; top < times.length; top++) {
            double height = survival[top];
            int foot = top;
            while (foot > 0 && height - survival[foot - 1] > 2 * CLICK && times[top] - times[foot - 1] <= near) {
                foot--;
            }
            if (foot < top && height <= (foot > 0 ? survival[foot - 1] : 1) + 2 * CLICK) {
                System.arraycopy(survival, foot, survival, foot + 1, top - foot);
                survival[foot] = height;
                Arrays.fill(times, foot, top + 1, (times[foot] + times[top]) / 2);
            }
        }
    }

    /** Isotonic regression: neighbours that rise are pooled at their mean. */
    private static double[] falling(double[] values) {
        double[] means = new double[values.length];
        int[] sizes = new int[values.length];
        int pools = 0;
        for (double value : values) {
            means[pools] = value;
            sizes[pools++] = 1;
            for (; pools > 1 && means[pools - 1] > means[pools - 2]; pools--) {
                sizes[pools - 2] += sizes[pools - 1];
                means[pools - 2] += (means[pools - 1] - means[pools - 2]) * sizes[pools - 1] / sizes[pools - 2];
            }
        }
        return IntStream.range(0, pools)
                .flatMap(pool -> IntStream.range(0, sizes[pool]).map(unused -> pool))
                .mapToDouble(pool -> Math.max(0, Math.min(1, means[pool])))
                .toArray();
    }
}
