package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.bimm.reconstruct.Reconstruction.Points;

/**
 * What a curve's points mean. If they are its steps, those who die at a point are still at risk at its time. If they
 * are readings, those deaths came earlier. Both can follow the points closely with very different numbers of deaths, so
 * the distance from the curve cannot choose. The spacing of the points does, unless the counts contradict it.
 *
 * @param chosen the fit to use
 * @param rival one that agrees with the counts as well, and has a notably different number of deaths
 */
record Interpretation(GuyotFit chosen, Optional<GuyotFit> rival) {
    /** Gaps that differ by less than this share are equal but for the hand on the mouse. */
    private static final double UNEVEN = 0.2;

    /** Steps at irregular times hold one death each, or two. */
    private static final int MANY_DEATHS = 3;

    /** A difference of this share of the deaths is worth a warning. */
    private static final double NOTABLE = 0.05;

    static Interpretation of(
            List<Point> points, NavigableMap<Double, Integer> atRisk, OptionalInt events, Optional<Points> stated) {
        if (stated.equals(Optional.of(Points.READINGS))) {
            return new Interpretation(GuyotFit.ofReadings(points, atRisk, events), Optional.empty());
        }
        GuyotFit steps = GuyotFit.ofSteps(points, atRisk, events, true);
        List<GuyotFit> fits = new ArrayList<>(List.of(steps));
        if (stated.isEmpty() && !hasBothCorners(points)) {
            if (looksRead(points, atRisk, steps)) {
                fits.add(0, GuyotFit.ofReadings(points, atRisk, events));
            } else if (steps.deaths().length > 1.5 * falls(points).count()) {
                fits.add(GuyotFit.ofReadings(points, atRisk, events));
            }
        }
        if (fits.size() == 1 && Arrays.stream(steps.deaths()).anyMatch(time -> time > 0 && atRisk.containsKey(time))) {
            fits.add(GuyotFit.ofSteps(points, atRisk, events, false));
        }
        return fits.size() == 1
                ? new Interpretation(steps, Optional.empty())
                : choose(fits.get(0), fits.get(1), atRisk.firstEntry().getValue());
    }

    private static Interpretation choose(GuyotFit likelier, GuyotFit other, int patients) {
        double noise = Math.max(2, DigitisedCurve.CLICK * patients);
        // A step on the wrong side of a number at risk leaves its deaths to be explained by censoring.
        boolean explainsCensoring = other.unexplained() <= likelier.unexplained()
                && 2 * other.censoredWithinTable() + noise < likelier.censoredWithinTable();
        if (explainsCensoring || 2 * other.unexplained() + noise <= likelier.unexplained()) {
            return new Interpretation(other, Optional.empty());
        }
        int deaths = likelier.deaths().length;
        boolean rivals = other.unexplained() < likelier.unexplained() + noise
                && Math.abs(other.deaths().length - deaths) > Math.max(noise, NOTABLE * deaths);
        return new Interpretation(likelier, rivals ? Optional.of(other) : Optional.empty());
    }

    /** Returns whether nearly all of the curve's fall is straight down, from a point at about the same time. */
    private static boolean hasBothCorners(List<Point> points) {
        Point last = points.get(points.size() - 1);
        double upright = falls(points)
                .filter(i ->
                        i > 0 && points.get(i).time() - points.get(i - 1).time() <= DigitisedCurve.CLICK * last.time())
                .mapToDouble(i -> points.get(i - 1).survival() - points.get(i).survival())
                .sum();
        return upright >= 0.8 * (1 - last.survival());
    }

    private static IntStream falls(List<Point> points) {
        return IntStream.range(0, points.size())
                .filter(i -> points.get(i).survival() < (i == 0 ? Point.ORIGIN : points.get(i - 1)).survival());
    }

    private static boolean looksRead(List<Point> points, NavigableMap<Double, Integer> atRisk, GuyotFit steps) {
        double[] times = points.stream()
                .mapToDouble(Point::time)
                .filter(time -> time > 0)
                .distinct()
                .toArray();
        if (2 * Arrays.stream(times).filter(atRisk::containsKey).count() > times.length) {
            return true;
        }
        // The last point is often the end of follow-up, wherever that falls.
        double[] gaps = IntStream.range(1, times.length - 1)
                .mapToDouble(i -> times[i] - times[i - 1])
                .toArray();
        if (isGrid(gaps)) {
            return true;
        }
        // Times rounded to a unit give steps of many deaths, and skip the units in which nobody died.
        double unit = Arrays.stream(gaps).min().orElse(1);
        boolean rounded = gaps.length > 2
                && Arrays.stream(gaps).allMatch(gap -> Math.abs(gap / unit - Math.rint(gap / unit)) < 1e-6)
                && 2 * Arrays.stream(gaps).filter(gap -> gap < 1.5 * unit).count() > gaps.length;
        return !rounded && steps.deaths().length >= MANY_DEATHS * falls(points).count();
    }

    /** A grid may widen, as in 3, 6, 9, 12, 18, 24, but most of its gaps repeat the one before. */
    private static boolean isGrid(double[] gaps) {
        int repeats = 0;
        for (int i = 1; i < gaps.length; i++) {
            if (gaps[i] < (1 - UNEVEN) * gaps[i - 1]) {
                return false;
            }
            repeats += gaps[i] < (1 + UNEVEN) * gaps[i - 1] ? 1 : 0;
        }
        return gaps.length > 2 && 2 * repeats >= gaps.length - 1;
    }
}
