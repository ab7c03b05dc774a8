package org.bimm.baseline;

import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.LogRank;
import org.bimm.trial.Arm;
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
        LogRank test = logRank(trial, settings);
        result.detail("logrank_chisq", test.chiSquared()).detail("logrank_p_value", test.pValue());
        return estimate;
    }

    /** Returns the log-rank test of the arms as randomised, stratified as the outcome model is. */
    static LogRank logRank(Trial trial, Settings settings) {
        return LogRank.of(
                AdjustedData.observed(trial).survivalData().withStrata(strata(trial, settings)), experimental(trial));
    }

    static int[] strata(Trial trial, Settings settings) {
        return Regressors.strata(trial, settings.get(Settings.STRATA), trial.rows(patient -> true));
    }

    static boolean[] experimental(Trial trial) {
        boolean[] experimental = new boolean[trial.size()];
        for (int row = 0; row < experimental.length; row++) {
            experimental[row] = trial.patient(row).arm() == Arm.EXPERIMENTAL;
        }
        return experimental;
    }
}
