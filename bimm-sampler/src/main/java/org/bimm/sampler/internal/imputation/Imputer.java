package org.bimm.sampler.internal.imputation;

/** One thread's means of imputing the switchers, one draw at a time. */
public interface Imputer {
    /** Takes its random numbers, from here on, from the stream at this address. */
    void useStream(String purpose, int index);

    /** Takes one draw of the hazards, and new random numbers for it. */
    void load(int draw);

    /** Imputes the draw last loaded. Where the hazard without a switch depends on the log hazard ratio, it is this one. */
    void impute(double logHazardRatio);

    /** Returns the times last imputed, in the order of {@link ImputationPlan#moving}. The array is reused. */
    double[] times();

    /** Returns the events that go with them. */
    boolean[] events();
}
