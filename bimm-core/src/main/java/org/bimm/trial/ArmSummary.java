package org.bimm.trial;

/**
 * What happened in one arm.
 *
 * @param patients the number randomised
 * @param events the number whose follow-up ended in the event
 * @param progressions the number who progressed, or switched without progression
 * @param switches the number who switched
 * @param longestFollowUp the largest follow-up time
 */
public record ArmSummary(int patients, int events, int progressions, int switches, double longestFollowUp) {
    /** Returns π2, the share of switchers among those who progressed; NaN if nobody progressed. */
    public double pi2() {
        return (double) switches / progressions;
    }

    /** Returns whether some progressed and all of them switched, which leaves survival without a switch unobserved. */
    public boolean everyoneSwitched() {
        return switches > 0 && switches == progressions;
    }
}
