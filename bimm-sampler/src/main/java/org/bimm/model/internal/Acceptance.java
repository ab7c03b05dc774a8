package org.bimm.model.internal;

/** Counts the proposals of one Metropolis step, and how many it accepts. */
public final class Acceptance {
    private long proposed;
    private long accepted;

    /** Counts a proposal, and returns whether it was accepted. */
    public boolean count(boolean isAccepted) {
        proposed++;
        accepted += isAccepted ? 1 : 0;
        return isAccepted;
    }

    /** Forgets the proposals so far. */
    public void reset() {
        proposed = 0;
        accepted = 0;
    }

    /** Returns the share accepted; NaN if nothing has been proposed. */
    public double rate() {
        return (double) accepted / proposed;
    }
}
