package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;

/**
 * An observed curve of a changing confounder, beside the model's draws of it.
 *
 * @param name the number, or the category as {@code name=level}
 * @param isShare whether it is a category
 * @param points in order
 */
public record PathBand(String name, boolean isShare, List<Point> points) {
    /** The observed value at one place on the axis, and the draws' median and central 95%. */
    public record Point(double at, double observed, double lower, double median, double upper) {}

    /** Takes the drawn curves by draw, and then by place. Undefined values are left out. */
    static PathBand of(Track track, double[] at, double[] observed, double[][] drawn) {
        return new PathBand(
                track.name,
                track.isShare,
                IntStream.range(0, at.length)
                        .mapToObj(k -> point(
                                at[k],
                                observed[k],
                                Arrays.stream(drawn)
                                        .mapToDouble(curve -> curve[k])
                                        .filter(Double::isFinite)
                                        .sorted()
                                        .toArray()))
                        .toList());
    }

    private static Point point(double at, double observed, double[] sorted) {
        return sorted.length == 0
                ? new Point(at, observed, Double.NaN, Double.NaN, Double.NaN)
                : new Point(
                        at,
                        observed,
                        Stats.quantile(sorted, 0.025),
                        Stats.quantile(sorted, 0.5),
                        Stats.quantile(sorted, 0.975));
    }
}
