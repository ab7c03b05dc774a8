package org.bimm.sampler.internal.refit;

/** One thread's means of fitting the outcome model again and again, as some patients' times move. */
public interface RefitWorker {
    /** Returns how many trials it takes before {@link #finish}. It is quickest when it has that many. */
    int capacity();

    /**
     * Takes a trial, as the times and events of its moving patients.
     *
     * @param guess a log hazard ratio near the answer. Past rounding error, the answer does not depend on it.
     * @param nearby whether it has the events of the trial before, and times that have moved only slightly
     */
    void add(double[] time, boolean[] event, double guess, boolean nearby);

    /**
     * Writes the log hazard ratios and model-based variances of the trials taken since the last call, from a place on.
     * Both are NaN where the likelihood has no maximum.
     */
    void finish(double[] logHazardRatio, double[] variance, int from);
}
