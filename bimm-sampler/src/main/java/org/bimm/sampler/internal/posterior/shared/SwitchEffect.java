package org.bimm.sampler.internal.posterior.shared;

import java.util.function.DoubleBinaryOperator;

/** The posterior of one arm's switch effect γ, as it changes with the trial's log hazard ratio b. Many threads share one. */
interface SwitchEffect {
    /** Returns the prior of all the coefficients after progression, at this b. */
    CoefficientPrior priorAt(double b);

    /** Returns how far one of these draws of γ, made at this b, must move to be a draw at another, as a function of (γ, other). */
    DoubleBinaryOperator shiftFrom(double b, double[] draws);

    /** Summarises the prior and posterior at this b. */
    BridgeFit fitAt(double b);

    static SwitchEffect of(HazardRegression regression, BridgePrior prior) {
        return prior.isNormal()
                ? new NormalSwitchEffect(regression, prior)
                : new TabulatedSwitchEffect(regression, prior);
    }
}
