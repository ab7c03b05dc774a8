package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * Fills in a curve that was read at chosen times. Such a point says how many died since the point before it, and not
 * when. The hazard is taken to be constant from each reading, or time of the risk table, to the next.
 */
final class Readings {
    private Readings() {}

    /** Returns a curve through the same points, whose steps lie between them and are smaller than one death. */
    static List<Point> asSteps(List<Point> points, NavigableMap<Double, Integer> atRisk) {
        int patients = atRisk.firstEntry().getValue();
        List<Point> steps = new ArrayList<>();
        Point before = Point.ORIGIN;
        for (Point point : withRiskTimes(points, atRisk)) {
            double fall = before.survival() - point.survival();
            int parts = point.time() > before.time() && fall > 0 ? 2 * (int) Math.ceil(patients * fall) + 1 : 0;
            for (int part = 1; part <= parts; part++) {
                steps.add(new Point(
                        before.time() + (point.time() - before.time()) * (part - 0.5) / parts,
                        interpolate(before, point, (double) part / parts)));
            }
            steps.add(point);
            before = point;
        }
        return steps;
    }

    /**
     * Adds a point at each time of the risk table that lies between two readings. The number at risk divided by survival
     * falls only by censoring, so it cannot rise. That bounds the new point's survival from both sides.
     */
    private static List<Point> withRiskTimes(List<Point> points, NavigableMap<Double, Integer> atRisk) {
        List<Entry> entries = entries(points, atRisk);
        double[] leastRatio = new double[entries.size() + 1];
        for (int k = entries.size() - 1; k >= 0; k--) {
            Entry entry = entries.get(k);
            leastRatio[k] = Math.max(leastRatio[k + 1], entry.count / entry.highest());
        }
        List<Point> all = new ArrayList<>(points);
        double mostRatio = atRisk.firstEntry().getValue();
        double latest = 1;
        for (int k = 0; k < entries.size(); k++) {
            Entry entry = entries.get(k);
            double ratio = Math.min(mostRatio, Math.max(leastRatio[k], entry.count / entry.interpolated(atRisk)));
            latest = Math.min(latest, Math.max(entry.lowest(), Math.min(entry.highest(), entry.count / ratio)));
            mostRatio = entry.count / latest;
            if (entry.time < entry.after.time()) {
                all.add(new Point(entry.time, latest));
            }
        }
        all.sort(Point.IN_ORDER);
        return all;
    }

    /** A number at risk, with the last point before its time and the first at or after it. */
    private record Entry(double time, int count, Point before, Point after) {
        /**
         * With a constant hazard, the fall up to here is in proportion to the time. With a constant share of deaths among
         * those who leave, it is in proportion to the fall in the log number at risk. Neither is known, so take the mean.
         */
        double interpolated(NavigableMap<Double, Integer> atRisk) {
            double byTime = (time - before.time()) / (after.time() - before.time());
            double start = logAtRisk(atRisk, before.time());
            double byCount = (start - logAtRisk(atRisk, time)) / (start - logAtRisk(atRisk, after.time()));
            return interpolate(before, after, Double.isNaN(byCount) ? byTime : (byTime + byCount) / 2);
        }

        double highest() {
            return time < after.time() ? before.survival() : after.survival();
        }

        double lowest() {
            return after.survival();
        }
    }

    private static List<Entry> entries(List<Point> points, NavigableMap<Double, Integer> atRisk) {
        List<Entry> entries = new ArrayList<>();
        Point before = Point.ORIGIN;
        for (Point point : points) {
            for (var row :
                    atRisk.subMap(before.time(), false, point.time(), true).entrySet()) {
                Entry entry = new Entry(row.getKey(), row.getValue(), before, point);
                if (entry.count > 0 && entry.highest() > 0) {
                    entries.add(entry);
                }
            }
            before = point;
        }
        return entries;
    }

    /** Interpolates the table, and returns NaN past its end. Half a patient is added to keep the logarithm finite. */
    private static double logAtRisk(NavigableMap<Double, Integer> atRisk, double time) {
        Map.Entry<Double, Integer> from = atRisk.floorEntry(time);
        Map.Entry<Double, Integer> to = atRisk.ceilingEntry(time);
        if (from == null || to == null) {
            return Double.NaN;
        }
        double share = from.equals(to) ? 0 : (time - from.getKey()) / (to.getKey() - from.getKey());
        return (1 - share) * Math.log(from.getValue() + 0.5) + share * Math.log(to.getValue() + 0.5);
    }

    /** No constant hazard reaches a survival of 0, so that fall is a straight line. */
    private static double interpolate(Point from, Point to, double share) {
        return to.survival() > 0
                ? to.survival() * Math.pow(from.survival() / to.survival(), 1 - share)
                : from.survival() * (1 - share);
    }
}
