package org.bimm.baseline;

import java.util.Set;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * The simple adjustments, which only cut, drop or relabel switchers' follow-up.
 *
 * @param name the method's name
 * @param info its description
 * @param rule what becomes of a switcher
 */
record NaiveAdjustment(String name, MethodInfo info, Rule rule) implements Estimator {
    interface Rule {
        void addSwitcher(AdjustedData.Builder data, int row, Patient patient);
    }

    static Estimator censor() {
        return new NaiveAdjustment(
                "cas",
                new MethodInfo("Censor at switching", "Markov", "Switching says nothing about prognosis."),
                (data, row, patient) -> data.add(row, patient.switchTime(), false));
    }

    static Estimator exclude() {
        return new NaiveAdjustment(
                "eas",
                new MethodInfo("Exclude at switching", "Markov", "Those who never switch stand for their whole arm."),
                (data, row, patient) -> {});
    }

    static Estimator timeDependent() {
        return new NaiveAdjustment(
                "ttdv",
                new MethodInfo(
                        "Treatment as a time-dependent variable",
                        "Markov",
                        "Only current treatment matters; switching is not prognostic."),
                (data, row, patient) -> data.add(row, patient.switchTime(), false)
                        .addInterval(
                                row,
                                patient.arm() == Arm.CONTROL ? Arm.EXPERIMENTAL : Arm.CONTROL,
                                patient.switchTime(),
                                patient.time(),
                                patient.event()));
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST);
    }

    @Override
    public Standing standing() {
        return Standing.NAIVE;
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        Adjust adjust = settings.get(Settings.ADJUST);
        AdjustedData.Builder data = AdjustedData.builder(trial);
        for (int row = 0; row < trial.size(); row++) {
            Patient patient = trial.patient(row);
            if (adjust.adjusts(patient)) {
                rule.addSwitcher(data, row, patient);
            } else {
                data.add(row, patient.time(), patient.event());
            }
        }
        return OutcomeModel.fit(data.build(), settings, result);
    }
}
