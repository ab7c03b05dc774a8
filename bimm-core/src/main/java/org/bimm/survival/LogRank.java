package org.bimm.survival;

import org.bimm.internal.Stats;
import org.bimm.survival.internal.LogRankSums;

/**
 * The two-group log-rank test, summed over strata.
 *
 * @param excess observed minus expected events in the marked group
 * @param variance its variance if the groups do not differ
 */
public record LogRank(double excess, double variance) {
    /** Compares the rows marked in {@code group} with the rest. They must be unweighted and right-censored. */
    public static LogRank of(SurvivalData data, boolean[] group) {
        data.requireLength("group", group.length);
        for (int row = 0; row < group.length; row++) {
            SurvivalData.require(
                    data.start == null && data.weight[row] == 1,
                    "group",
                    row,
                    "of an unweighted row without a start time");
        }
        LogRankSums sums = new LogRankSums(group, data.stratum);
        sums.update(data.stop, data.event);
        return new LogRank(sums.excess(), sums.variance());
    }

    /** Returns the standard normal statistic, negative if the marked group does better; NaN without information. */
    public double z() {
        return variance > 0 ? excess / Math.sqrt(variance) : Double.NaN;
    }

    /** Returns Z², which has one degree of freedom. */
    public double chiSquared() {
        return z() * z();
    }

    /** Returns the two-sided p-value. */
    public double pValue() {
        return Stats.pValue(z());
    }
}
