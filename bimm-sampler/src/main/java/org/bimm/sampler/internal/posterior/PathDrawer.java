package org.bimm.sampler.internal.posterior;

import org.apache.commons.rng.UniformRandomProvider;

/** Gives switchers' relative risks along the paths of their confounders, under one state. Each instance serves one thread. */
public interface PathDrawer {
    /** Takes a state of the model. */
    void load(double[] state);

    /** Fills a path with a switcher's risk as it was observed. The patient is named by their place in the arm. */
    void observed(int patient, RiskPath into);

    /** Fills a path with a draw of their risk had they not switched, up to a time since progression. */
    void unswitched(int patient, double until, UniformRandomProvider random, RiskPath into);
}
