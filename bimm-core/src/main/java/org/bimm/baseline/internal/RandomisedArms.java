package org.bimm.baseline.internal;

import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.LogRank;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** The arms as randomised: who is in which, their strata, and the log-rank test between them. */
public final class RandomisedArms {
    private RandomisedArms() {}

    /** Returns the log-rank test of the arms as randomised, stratified as the outcome model is. */
    public static LogRank logRank(Trial trial, Settings settings) {
        return LogRank.of(
                AdjustedData.observed(trial).survivalData().withStrata(strata(trial, settings)), experimental(trial));
    }

    public static int[] strata(Trial trial, Settings settings) {
        return Regressors.strata(trial, settings.get(Settings.STRATA), trial.rows(patient -> true));
    }

    public static boolean[] experimental(Trial trial) {
        boolean[] experimental = new boolean[trial.size()];
        for (int row = 0; row < experimental.length; row++) {
            experimental[row] = trial.patient(row).arm() == Arm.EXPERIMENTAL;
        }
        return experimental;
    }
}
