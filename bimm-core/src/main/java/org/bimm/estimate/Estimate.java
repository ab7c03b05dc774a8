package org.bimm.estimate;

import org.bimm.NotEstimableException;
import org.bimm.internal.Stats;

/**
 * A hazard ratio of the experimental arm against control, with its uncertainty. An unbounded limit is infinite on the
 * log scale, and what is unknown is NaN.
 *
 * @param logHazardRatio the estimate
 * @param standardError its standard error
 * @param logLower the interval's lower limit, on the log scale
 * @param logUpper the interval's upper limit, on the log scale
 * @param pValue the two-sided p-value against a hazard ratio of 1
 */
public record Estimate(double logHazardRatio, double standardError, double logLower, double logUpper, double pValue) {
    /** Throws {@link NotEstimableException} unless the estimate is finite. */
    public Estimate {
        if (!Double.isFinite(logHazardRatio)) {
            throw new NotEstimableException("the log hazard ratio is " + logHazardRatio);
        }
    }

    /** Returns the estimate with a normal interval on the log scale, at this confidence level. */
    public static Estimate wald(double logHazardRatio, double standardError, double level) {
        double half = Stats.criticalValue(level) * standardError;
        return new Estimate(
                logHazardRatio,
                standardError,
                logHazardRatio - half,
                logHazardRatio + half,
                Stats.pValue(logHazardRatio / standardError));
    }

    /** Returns the hazard ratio. */
    public double hazardRatio() {
        return Math.exp(logHazardRatio);
    }

    /** Returns the hazard ratio's lower limit. */
    public double lower() {
        return Math.exp(logLower);
    }

    /** Returns the hazard ratio's upper limit. */
    public double upper() {
        return Math.exp(logUpper);
    }
}
