package org.bimm.stage;

import org.bimm.NotEstimableException;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Settings;

/** The third stage: from one imputed trial to a log hazard ratio and its standard error. */
@FunctionalInterface
public interface Refit {
    /**
     * Fits the outcome model. Only the estimate and its standard error are used.
     *
     * @param settings hold the covariates, strata and tie method that the user chose
     * @throws NotEstimableException if this trial has no estimate; up to 1% of the draws may have none
     */
    Estimate fit(AdjustedData trial, Settings settings);

    /** Returns the Cox model of {@link OutcomeModel}. */
    static Refit cox() {
        return CoxRefit.INSTANCE;
    }
}
