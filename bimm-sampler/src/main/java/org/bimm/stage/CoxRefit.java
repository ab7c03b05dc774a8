package org.bimm.stage;

import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;

/** The Cox refit in its plain form. A pipeline that is given it runs its tuned twin instead. */
enum CoxRefit implements Refit {
    INSTANCE;

    @Override
    public Estimate fit(AdjustedData trial, Settings settings) {
        return OutcomeModel.fit(trial, settings, Result.builder());
    }
}
