package org.bimm.sampler.internal.posterior;

/** One chain's proposal for an independence Metropolis step. */
public interface Proposal {
    /** Fills the array with a proposal. */
    void draw(double[] proposal);

    /** Returns the log density of proposing these coefficients, up to a constant. */
    double logDensity(double[] coefficients);
}
