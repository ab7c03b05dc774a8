package org.bimm.sampler.internal.refit;

/** Counts each arm's patients at risk at each death in one stratum, for one set of imputed times after another. */
interface RiskSets {
    /** Adds the stratum's deaths to the score. */
    void addTerms(double[] times, boolean[] events, TwoArmScore score);

    /**
     * Brings the score up to date after a slight move of the times last given, with the same events. If it returns false
     * it could not, and the terms must be added afresh.
     */
    default boolean follow(double[] times, TwoArmScore score) {
        return false;
    }
}
