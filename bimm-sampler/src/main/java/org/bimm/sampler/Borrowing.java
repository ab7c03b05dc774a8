package org.bimm.sampler;

import org.bimm.estimate.Result;
import org.bimm.sampler.internal.setup.CohortWeight;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Cohort;

/**
 * How much an external cohort counts in the control arm, and how it compares with the stayers. It is attached to the {@link Result}.
 */
public final class Borrowing {
    private final CohortWeight found;

    Borrowing(CohortWeight found) {
        this.found = found;
    }

    /** Returns the cohort. */
    public Cohort cohort() {
        return found.cohort();
    }

    /** Returns the trial's own survival after progression, censored at a switch. */
    public KaplanMeier stayers() {
        return found.stayers();
    }

    /** Returns what each of the cohort's patients counts for, from 0 to 1. */
    public double weight() {
        return found.weight();
    }

    /** Returns the cohort's deaths, times that weight. */
    public double events() {
        return found.events();
    }
}
