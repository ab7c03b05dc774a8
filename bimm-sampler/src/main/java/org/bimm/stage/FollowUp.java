package org.bimm.stage;

import org.bimm.NotEstimableException;
import org.bimm.internal.Times;

/**
 * What would have been seen of a patient without their switch.
 *
 * @param time the length of follow-up, from randomisation
 * @param event whether it ends in the event
 */
public record FollowUp(double time, boolean event) {
    /** Throws {@link NotEstimableException} unless the time is finite and not negative. */
    public FollowUp {
        if (!(time >= 0 && Double.isFinite(time))) {
            throw new NotEstimableException(
                    "the imputation gave a time of " + time + ", which must be finite and not negative");
        }
    }

    /** Returns a death, censored at a limit if that comes first. */
    public static FollowUp ofDeath(double death, double limit) {
        return new FollowUp(Math.min(death, limit), !Times.before(limit, death));
    }
}
