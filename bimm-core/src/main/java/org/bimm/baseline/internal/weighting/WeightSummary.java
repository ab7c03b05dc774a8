package org.bimm.baseline.internal.weighting;

import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;

/**
 * The weights that a method used, after capping, over every interval of follow-up that was weighted.
 *
 * @param capped how many of them were cut down to the cap
 */
public record WeightSummary(
        int rows,
        double min,
        double lowerQuartile,
        double median,
        double mean,
        double upperQuartile,
        double max,
        int capped)
        implements Output {
    static WeightSummary of(double[] sorted, int capped) {
        return new WeightSummary(
                sorted.length,
                sorted[0],
                Stats.quantile(sorted, 0.25),
                Stats.quantile(sorted, 0.5),
                Stats.mean(sorted),
                Stats.quantile(sorted, 0.75),
                sorted[sorted.length - 1],
                capped);
    }

    @Override
    public Map<String, Object> details() {
        return Map.of(
                "weights",
                Maps.ordered(
                        "rows",
                        rows,
                        "min",
                        min,
                        "q25",
                        lowerQuartile,
                        "median",
                        median,
                        "mean",
                        mean,
                        "q75",
                        upperQuartile,
                        "max",
                        max,
                        "capped",
                        capped));
    }
}
