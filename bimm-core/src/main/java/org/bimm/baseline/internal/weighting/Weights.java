package org.bimm.baseline.internal.weighting;

import java.util.Arrays;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Result;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/** Caps inverse-probability weights, and reports on them. */
public final class Weights {
    /** An uncapped weight above this gets a warning, since a single patient then has much influence. */
    private static final double EXTREME = 20;

    private final double cap;
    private double[] seen = new double[1024];
    private int count;
    private int capped;

    /** Takes the largest weight allowed; +∞ for no cap. */
    public Weights(double cap) {
        this.cap = cap;
    }

    /** Returns an empty set of weights whose cap is this quantile of the weights recorded so far. */
    public Weights truncatedAt(double quantile) {
        double[] sorted = sorted();
        return new Weights(sorted.length == 0 ? cap : Stats.quantile(sorted, quantile));
    }

    /** Notes a weight, and returns it capped. */
    public double admit(double weight) {
        capped += weight > cap ? 1 : 0;
        double kept = Math.min(weight, cap);
        if (!(kept > 0 && Double.isFinite(kept))) {
            throw new NotEstimableException("the switching model gives a weight of " + kept
                    + ": set a `weight-cap`, or use fewer `switch-covariates`");
        }
        seen = count < seen.length ? seen : Arrays.copyOf(seen, 2 * count);
        seen[count++] = kept;
        return kept;
    }

    public void report(Result.Builder result) {
        double[] sorted = sorted();
        if (sorted.length == 0) {
            return;
        }
        double largest = sorted[sorted.length - 1];
        result.report(WeightSummary.of(sorted, capped));
        if (capped > 0) {
            result.warn(capped + " of " + sorted.length + " weights were capped at " + Text.brief(cap)
                    + ", which leaves some of the bias in place.");
        } else if (largest > EXTREME) {
            result.warn("The largest weight is " + Text.brief(largest)
                    + ", so a few patients carry the estimate. Consider `weight-cap`.");
        }
    }

    private double[] sorted() {
        return Stats.sorted(Arrays.copyOf(seen, count));
    }
}
