package org.bimm.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.bimm.internal.Stats;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Prior;

/**
 * The rates that a prior gives one hazard, beside those that were observed.
 *
 * @param transition the hazard
 * @param centredOnData whether its prior was scaled to the same arm's crude rates
 * @param pieces the rate in each piece
 * @param overall the mean rate over the observed time at risk, or over the pieces if there is none
 * @param pValue the two-sided prior predictive p-value of the number of events, as a Poisson count given that time; NaN if there is none, or the
 *     prior is improper
 */
public record PriorHazard(
        Transition transition, boolean centredOnData, List<Rate> pieces, Rate overall, double pValue) {
    /** The Poisson tails are taken at no larger a mean, under which any real count is already impossible. */
    private static final double LARGEST_MEAN = 1e12;

    /**
     * A rate over a span of the hazard's clock.
     *
     * @param from where the span starts
     * @param to where it ends; +∞ for the last
     * @param events those observed in it
     * @param exposure the time at risk in it
     * @param lower the lower limit of the prior's central interval
     * @param median the prior's median
     * @param upper that interval's upper limit
     */
    public record Rate(double from, double to, int events, double exposure, double lower, double median, double upper) {
        /** Returns the events per unit of time at risk; NaN if there is no such time. */
        public double observed() {
            return exposure > 0 ? events / exposure : Double.NaN;
        }

        private static Rate of(double from, double to, int events, double exposure, double[] draws, double level) {
            double[] sorted = Stats.sorted(draws);
            return new Rate(
                    from,
                    to,
                    events,
                    exposure,
                    Stats.quantile(sorted, (1 - level) / 2),
                    Stats.quantile(sorted, 0.5),
                    Stats.quantile(sorted, (1 + level) / 2));
        }
    }

    static PriorHazard of(Prior prior, HazardFit arm, Transition transition, double level) {
        SufficientStatistics data = arm.statistics();
        double exposure = data.exposure(transition);
        List<Rate> pieces = new ArrayList<>();
        double[] mean = new double[prior.draws().size()];
        for (int j = 0; j < data.pieces(); j++) {
            double[] rates = prior.draws().values(arm.variable(transition, j));
            pieces.add(Rate.of(
                    arm.cuts().start(j),
                    arm.cuts().end(j),
                    data.events(transition, j),
                    data.exposure(transition, j),
                    rates,
                    level));
            double share = exposure > 0 ? data.exposure(transition, j) / exposure : 1.0 / data.pieces();
            Arrays.setAll(mean, k -> mean[k] + share * rates[k]);
        }
        return new PriorHazard(
                transition,
                prior.centredOnData(arm.arm()).contains(transition),
                List.copyOf(pieces),
                Rate.of(0, Double.POSITIVE_INFINITY, data.events(transition), exposure, mean, level),
                exposure > 0 && prior.isProper(arm.arm(), transition)
                        ? pValue(data.events(transition), exposure, mean)
                        : Double.NaN);
    }

    /** Returns twice the smaller tail. */
    private static double pValue(int events, double exposure, double[] rates) {
        double atMost = 0;
        double atLeast = 0;
        for (double rate : rates) {
            double expected = Math.min(LARGEST_MEAN, rate * exposure);
            atMost += RegularizedGamma.Q.value(events + 1.0, expected);
            atLeast += events == 0 ? 1 : RegularizedGamma.P.value(events, expected);
        }
        return Math.min(1, 2 * Math.min(atMost, atLeast) / rates.length);
    }
}
