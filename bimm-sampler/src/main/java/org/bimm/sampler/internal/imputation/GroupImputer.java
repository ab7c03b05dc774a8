package org.bimm.sampler.internal.imputation;

/** Imputes one group of an arm's switchers, one draw at a time. Each instance serves one thread. */
interface GroupImputer {
    /** Takes one draw of the hazards, and new random numbers for it. */
    void load(int draw, Variates variates);

    /** Writes the times and events from a place on, given the {@linkplain UnswitchedHazard#factor factor} of the hazard without a switch. */
    void impute(double factor, double[] time, boolean[] event, int offset);
}
