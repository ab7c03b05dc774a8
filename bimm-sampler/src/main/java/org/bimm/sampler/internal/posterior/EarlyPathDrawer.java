package org.bimm.sampler.internal.posterior;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Gives the relative risks of patients who switched before progression, along the paths of their confounders, under one state. A patient
 * is named by their place in the arm. Each instance serves one thread.
 */
public interface EarlyPathDrawer {
    /** Takes a state of the model. */
    void load(double[] state);

    /** Fills two paths with the observed risks of progression and of death without it, from the switch on. Times run from entry. */
    void observed(int patient, RiskPath progression, RiskPath death);

    /** Fills them with a draw of those risks had the patient not switched, up to a time. */
    void unswitched(int patient, double until, UniformRandomProvider random, RiskPath progression, RiskPath death);

    /** Fills a path with the observed risk of death of one who progressed. Times run from progression. */
    void observedAfterProgression(int patient, RiskPath into);

    /** Continues the patient's last unswitched draw, with a progression at this time, up to a time since then. */
    void unswitchedAfterProgression(
            int patient, double progression, double until, UniformRandomProvider random, RiskPath into);
}
