package org.bimm.study;

import org.bimm.internal.Stats;

/**
 * A performance measure. Either number is NaN if there are too few replicates for it.
 *
 * @param value its estimate
 * @param error its Monte Carlo standard error
 */
public record Measure(double value, double error) {
    static Measure mean(double[] values) {
        return new Measure(Stats.mean(values), Stats.sd(values) / Math.sqrt(values.length));
    }

    static Measure sd(double[] values) {
        double sd = Stats.sd(values);
        return new Measure(sd, sd / Math.sqrt(2.0 * (values.length - 1)));
    }

    /**
     * Values may be infinite. The error is the width of the distribution-free 95% interval for a median, between the
     * quantiles at ½ ± z / (2√n), divided by 2z. It needs four values.
     */
    static Measure median(double[] values) {
        double[] sorted = Stats.sorted(values);
        double z = Stats.criticalValue(0.95);
        double reach = z / (2 * Math.sqrt(sorted.length));
        return new Measure(
                Stats.quantile(sorted, 0.5),
                reach > 0.5
                        ? Double.NaN
                        : (Stats.quantile(sorted, 0.5 + reach) - Stats.quantile(sorted, 0.5 - reach)) / (2 * z));
    }

    static Measure share(long count, int total) {
        double share = (double) count / total;
        return new Measure(share, Math.sqrt(share * (1 - share) / total));
    }
}
