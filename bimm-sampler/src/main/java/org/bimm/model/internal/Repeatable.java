package org.bimm.model.internal;

/** A kernel whose step does not depend on the state, so that many can be drawn at once, variable by variable. */
public interface Repeatable {
    /** Fills this stretch of each variable's array with draws, all positive, from the distribution of the last step. */
    void repeat(double[][] columns, int from, int to);
}
