package org.bimm.baseline;

import java.util.List;
import java.util.Set;
import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.baseline.internal.weighting.Positivity;
import org.bimm.baseline.internal.weighting.Weights;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.Design;
import org.bimm.survival.Logistic;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.internal.SwitchWarnings;

/** The weighting of the paper's simulations: switchers are dropped, and the rest weighted by a logistic regression. */
final class PaperIpcw implements Estimator {
    @Override
    public String name() {
        return "ipcw-paper";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Inverse-probability weighting as in the paper's tables",
                "none",
                "Switching depends only on progression-free time.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, BaselineSettings.WEIGHT_CAP);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        AdjustedData.Builder data = AdjustedData.builder(trial);
        Weights weights = new Weights(settings.get(BaselineSettings.WEIGHT_CAP));
        for (Arm arm : Arm.values()) {
            int[] rows = trial.rows(patient -> patient.arm() == arm);
            boolean adjusted = settings.get(Settings.ADJUST).covers(arm)
                    && trial.summary(arm).switches() > 0;
            Logistic model = adjusted ? switchingModel(trial, arm, rows, result) : null;
            for (int i = 0; i < rows.length; i++) {
                Patient patient = trial.patient(rows[i]);
                if (model == null) {
                    data.add(rows[i], patient.time(), patient.event());
                } else if (!patient.switched()) {
                    data.addWeighted(
                            rows[i],
                            AdjustedData.FROM_ENTRY,
                            patient.time(),
                            patient.event(),
                            weights.admit(1 / (1 - model.probability(i))));
                }
            }
        }
        weights.report(result);
        return OutcomeModel.fit(data.build(), settings, result);
    }

    private static Logistic switchingModel(Trial trial, Arm arm, int[] rows, Result.Builder result) {
        String name = SwitchingModel.nameIn(arm);
        // Positivity is checked with a model by state. The paper's logistic model averages over patients who never
        // progressed, and so would not show that almost everyone who progressed switched.
        Positivity.check(trial, arm, rows, SwitchingModel.byState(trial, rows, List.of(), name, result::warn), result);
        SwitchWarnings.earlySwitches(trial, arm).ifPresent(result::add);
        boolean[] switched = new boolean[rows.length];
        double[] progressionFree = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            Patient patient = trial.patient(rows[i]);
            switched[i] = patient.switched();
            progressionFree[i] = Math.min(patient.time(), patient.crossoverTime());
        }
        Logistic model = Logistic.of(switched, Design.of("progression-free time", progressionFree));
        Regressors.requireConverged(model.fit(), name, result::warn);
        return model;
    }
}
