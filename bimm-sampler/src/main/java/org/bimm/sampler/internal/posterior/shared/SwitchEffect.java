package org.bimm.sampler.internal.posterior.shared;

/** How the posterior of one arm's switch effect γ changes with the trial's log hazard ratio b. Many threads share one. */
interface SwitchEffect {
    /** Returns the prior of γ. */
    BridgePrior prior();

    /** Returns the prior of all the coefficients after progression, at this b. */
    CoefficientPrior priorAt(double b);

    /** Returns the shift of these draws of γ, which were made at this b and with no effect through the confounders. */
    Shift shiftFrom(double b, double[] draws);

    /** Summarises the prior and posterior at this b, given the effect through the confounders. */
    BridgeFit fitAt(double b, double mediated);

    /** Returns the log prior density of γ alone, up to a constant, at this b and given the effect through the confounders. */
    double logPrior(double effect, double b, double mediated);

    static SwitchEffect of(HazardRegression regression, BridgePrior prior) {
        return prior.isNormal()
                ? new NormalSwitchEffect(regression, prior)
                : new TabulatedSwitchEffect(regression, prior);
    }
}
