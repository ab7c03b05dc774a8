package org.bimm.stage;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * The second stage: from a switcher and one draw of their hazards to the follow-up that they would have had without the switch. Under
 * a shared shape it is not asked about those who switched before progression, whose paths the model draws itself.
 */
@FunctionalInterface
public interface Imputation {
    /**
     * Imputes one switcher. Take all random numbers from the stream given. It repeats itself when the same draw is imputed with
     * another hazard ratio, which keeps the search for the interval smooth.
     */
    FollowUp impute(Switcher switcher, UniformRandomProvider random);

    /** Returns the paper's rule: each time keeps its cumulative hazard, and a censored time stays censored. */
    static Imputation mapCensoredTimes() {
        return BuiltInImputation.MAP;
    }

    /**
     * Returns the rule that avoids informative censoring. A censored switcher gets a death, an Exp(1) variate further along their
     * cumulative hazard, which is censored when they were. A dead switcher's new time is censored at their cutoff.
     */
    static Imputation completeCensoredTimes() {
        return BuiltInImputation.COMPLETE;
    }
}
