package org.bimm.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.diagnostics.PowerScaling;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;

/**
 * What a power of one part of the prior, or of the whole, does to the posterior of the log hazard ratio.
 *
 * @param name the hazard or other parameters whose prior it is, or {@link #WHOLE}
 * @param sensitivity as {@link PowerScaling} measures it
 * @param slope the derivative of the posterior mean with respect to the power, at 1
 * @param noise the sensitivity that Monte Carlo error alone would give, on average
 */
public record PriorPart(String name, double sensitivity, double slope, double noise) {
    /** The name under which all the parts are scaled together. */
    public static final String WHOLE = "all";

    static final String LOG_HAZARD_RATIO = "log_hr_posterior";

    /** The noise is measured on so many copies of the log hazard ratio. A circular shift breaks their link to the prior, and keeps their autocorrelation. */
    private static final int COPIES = 7;

    /** Takes draws whose {@code lprior} is this part's. */
    static PriorPart of(String name, Draws draws, Execution execution) {
        double[] values = draws.values(LOG_HAZARD_RATIO);
        Draws copies = draws.select(List.of(PowerScaling.LOG_PRIOR, PowerScaling.LOG_LIKELIHOOD, LOG_HAZARD_RATIO));
        for (int c = 1; c <= COPIES; c++) {
            int shift = (int) ((long) c * values.length / (COPIES + 1));
            copies = copies.with(
                    "copy " + c,
                    IntStream.range(0, values.length)
                            .mapToDouble(k -> values[(k + shift) % values.length])
                            .toArray());
        }
        double[] found = PowerScaling.of(copies, copies.names(), execution).variables().stream()
                .mapToDouble(PowerScaling.Sensitivity::prior)
                .toArray();
        return new PriorPart(name, found[0], slope(draws), (Stats.sum(found) - found[0]) / COPIES);
    }

    /**
     * The slope is the covariance with the log prior. The refits' estimates give it with far less noise than the posterior's draws, which
     * add an independent sampling error. Any feedback stretches it as much as it stretches their spread.
     */
    private static double slope(Draws draws) {
        double[] estimates = draws.values("log_hr");
        double[] logPrior = draws.values(PowerScaling.LOG_PRIOR);
        double meanEstimate = Stats.mean(estimates);
        double meanLogPrior = Stats.mean(logPrior);
        double covariance = IntStream.range(0, estimates.length)
                        .mapToDouble(k -> (estimates[k] - meanEstimate) * (logPrior[k] - meanLogPrior))
                        .sum()
                / (estimates.length - 1);
        double pooledVariance = Stats.variance(estimates) + Stats.mean(draws.values("log_hr_variance"));
        return covariance * Stats.sd(draws.values(LOG_HAZARD_RATIO)) / Math.sqrt(pooledVariance);
    }
}
