package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import org.bimm.internal.Stats;

/**
 * The moments of the draws' fits, which are the terms of Rubin's rules.
 *
 * @param estimate the mean of the estimates
 * @param within the mean of their variances
 * @param between their sample variance
 * @param used how many draws had an estimate
 */
public record Pooled(double estimate, double within, double between, int used) {
    /** Pools the draws whose estimate is not NaN. */
    public static Pooled of(double[] estimates, double[] variances) {
        double[] kept = new double[estimates.length];
        double within = 0;
        int used = 0;
        for (int k = 0; k < estimates.length; k++) {
            if (!Double.isNaN(estimates[k])) {
                kept[used++] = estimates[k];
                within += variances[k];
            }
        }
        kept = Arrays.copyOf(kept, used);
        return new Pooled(Stats.mean(kept), within / used, Stats.variance(kept), used);
    }

    /** Returns whether enough of these draws had an estimate. Leaving some out pulls inwards, so only 1% may be. */
    public boolean speaksFor(int draws) {
        return used >= 0.99 * draws;
    }

    /** Returns the pooled standard error. */
    public double standardError() {
        return Math.sqrt(within + between);
    }
}
