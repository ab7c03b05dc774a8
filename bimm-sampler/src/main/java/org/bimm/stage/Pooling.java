package org.bimm.stage;

import org.bimm.estimate.Estimate;

/** The fourth stage: from the fits of the imputed trials to one estimate with its interval. */
@FunctionalInterface
public interface Pooling {
    /**
     * Pools the fits. It may be called many times in one analysis, with a subset of the draws or at another level.
     *
     * @param estimates each imputed trial's log hazard ratio
     * @param variances their model-based variances
     * @param level the confidence level, such as 0.95
     */
    Estimate pool(double[] estimates, double[] variances, double level);

    /**
     * Returns Rubin's rules as the paper has them: the mean of the estimates, with the mean of their variances plus their sample
     * variance, and a normal interval. The draws are so many that the factor 1 + 1/K is left out.
     */
    static Pooling rubin() {
        return RubinPooling.INSTANCE;
    }
}
