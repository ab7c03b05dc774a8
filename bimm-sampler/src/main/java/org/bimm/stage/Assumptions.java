package org.bimm.stage;

import java.util.Set;

/**
 * What one fit assumes, which depends on the trial as well as the method. It is attached to the {@link org.bimm.estimate.Result}.
 *
 * @param all the assumptions
 */
public record Assumptions(Set<Assumption> all) {
    /** Copies the set. */
    public Assumptions {
        all = Set.copyOf(all);
    }

    /** Returns whether the fit has this assumption. */
    public boolean has(Assumption assumption) {
        return all.contains(assumption);
    }
}
