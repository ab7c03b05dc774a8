package org.bimm.baseline;

import org.bimm.baseline.internal.RandomisedArms;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.survival.LogRank;
import org.bimm.trial.Trial;

/** Compares the arms as randomised. */
final class IntentionToTreat implements Estimator {
    @Override
    public String name() {
        return "itt";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Intention to treat", "none", "None: it estimates the effect of assignment, switching included.");
    }

    @Override
    public Standing standing() {
        return Standing.UNADJUSTED;
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        Estimate estimate = OutcomeModel.fit(AdjustedData.observed(trial), settings, result);
        LogRank test = RandomisedArms.logRank(trial, settings);
        result.detail("logrank_chisq", test.chiSquared()).detail("logrank_p_value", test.pValue());
        return estimate;
    }
}
