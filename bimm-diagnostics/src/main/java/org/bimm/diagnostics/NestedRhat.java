package org.bimm.diagnostics;

import java.util.Arrays;
import org.apache.commons.math3.distribution.FDistribution;
import org.bimm.InvalidInputException;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * Nested R-hat (Margossian, Hoffman, Sountsov, Riou-Durand, Vehtari and Gelman 2024), which compares groups of chains that share a starting point.
 *
 * @param value the square root of 1 plus the variance of the superchains' means over the variance within them
 * @param pValue that of the analysis of variance of the chains' means; 0 with one chain to a superchain, which leaves no test
 */
record NestedRhat(double value, double pValue) {
    /** Takes draws that stand chain after chain. Consecutive chains form a superchain. */
    static NestedRhat of(double[] values, int chains, int superchains) {
        int each = chainsInEach(chains, superchains);
        int length = values.length / chains;
        double[] means = new double[superchains];
        double withinChains = 0;
        double betweenChains = 0;
        for (int s = 0; s < superchains; s++) {
            double[] own = new double[each];
            for (int c = 0; c < each; c++) {
                int from = (s * each + c) * length;
                double[] chain = Arrays.copyOfRange(values, from, from + length);
                own[c] = Stats.mean(chain);
                withinChains += length > 1 ? Stats.variance(chain) / chains : 0;
            }
            means[s] = Stats.mean(own);
            betweenChains += each > 1 ? Stats.variance(own) / superchains : 0;
        }
        double between = Stats.variance(means);
        double ratio = each * between / betweenChains;
        return new NestedRhat(
                Math.sqrt(1 + between / (withinChains + betweenChains)),
                Double.isFinite(ratio)
                        ? 1
                                - new FDistribution(null, superchains - 1, chains - superchains)
                                        .cumulativeProbability(ratio)
                        : 0);
    }

    static int chainsInEach(int chains, int superchains) {
        if (superchains < 2 || chains % superchains != 0) {
            throw new InvalidInputException(
                    "`superchains` is " + superchains + ", and the draws have " + Text.count(chains, "chain")
                            + ": give a number from 2 up that divides the chains into equal groups.");
        }
        return chains / superchains;
    }
}
