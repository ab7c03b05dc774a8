package org.bimm.sampler.internal.posterior;

/** Takes the steps of a relative risk in order of time, as they are drawn. */
public interface RiskSteps {
    /** Takes a step that holds from this time until the next, and returns whether later ones are needed. */
    boolean take(double from, double relativeRisk);
}
