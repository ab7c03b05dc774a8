package org.bimm.sampler.internal.posterior;

import org.apache.commons.rng.UniformRandomProvider;

/** Gives switchers' relative risks along the paths of their confounders, under one state. Each instance serves one thread. */
public interface PathDrawer {
    /** Takes a state of the model. */
    void load(double[] state);

    /** Fills a path with a switcher's risk as it was observed. The patient is named by their place in the arm. */
    void observed(int patient, RiskPath into);

    /** Writes, by patient, the cumulative hazard of death that each switcher lived through on that path. */
    void observedHazards(double[] into);

    /** Draws their risk had they not switched, up to a time since progression or for as long as it is needed. */
    void unswitched(int patient, double until, UniformRandomProvider random, RiskSteps into);
}
