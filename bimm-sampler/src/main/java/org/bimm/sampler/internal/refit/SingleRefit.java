package org.bimm.sampler.internal.refit;

/**
 * Fits the Cox outcome model to one imputed trial at a time. The moving patients are those whose times are imputed.
 * Each instance serves one thread.
 */
interface SingleRefit {
    /**
     * Fits the model with these times and events for the moving patients.
     *
     * @param guess a log hazard ratio near the answer. Past rounding error, the answer does not depend on it.
     * @return the log hazard ratio, or NaN if the likelihood has no maximum in it
     */
    double fit(double[] time, boolean[] event, double guess);

    /** As {@link #fit}, for times that have moved only slightly since the last fit, with the same events. */
    default double fitNearby(double[] time, boolean[] event, double guess) {
        return fit(time, event, guess);
    }

    /** Returns the model-based variance of the last fit. */
    double variance();
}
