package org.bimm.simulate;

import org.bimm.trial.Trial;

/** Where a {@link Scenario}'s trials and true values come from. */
interface TrialSource {
    Trial trial(double pi2, long seed, int replicate);

    Truth truth(double pi2);

    Truth withoutSwitching();

    TrueCurves curves(double horizon);
}
