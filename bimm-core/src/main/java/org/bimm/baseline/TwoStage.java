package org.bimm.baseline;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.bimm.baseline.internal.acceleration.AftComparison;
import org.bimm.baseline.internal.acceleration.AftFixedPoint;
import org.bimm.baseline.internal.acceleration.CounterfactualTimes;
import org.bimm.baseline.internal.acceleration.Psi;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.internal.SwitchWarnings;

/** The simple two-stage method (Latimer et al. 2017), with a parametric model of survival after progression. */
final class TwoStage implements Estimator {
    /**
     * The first stage credits switchers' waiting time to the switch. Above this share of all unswitched time after
     * progression, that bias gets a warning.
     */
    private static final double LONG_WAITS = 0.05;

    @Override
    public String name() {
        return "tsaft";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Two-stage accelerated failure time",
                "semi-Markov",
                "No unmeasured confounding at progression; Weibull times after.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(
                Settings.ADJUST,
                Settings.SWITCH_COVARIATES,
                BaselineSettings.RECENSOR,
                BaselineSettings.OFFSET,
                BaselineSettings.AFT);
    }

    @Override
    public int defaultResamples() {
        return 200;
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            warnOfTiming(trial, arm, settings.get(BaselineSettings.OFFSET), result);
        }
        if (settings.find(Settings.BOOTSTRAP).equals(Optional.of(0))) {
            result.warn("Without the bootstrap, the interval takes psi as known and is too short.");
        }
        return unswitch(trial, settings, true, result).fitOutcome(settings, result);
    }

    @Override
    public double computeResample(Trial resample, Settings settings, Result.Builder result) {
        return unswitch(resample, settings, false, Result.builder()).logHazardRatio(settings, result);
    }

    private static CounterfactualTimes unswitch(
            Trial trial, Settings settings, boolean compares, Result.Builder result) {
        double offset = settings.get(BaselineSettings.OFFSET);
        CounterfactualTimes times = new CounterfactualTimes(
                trial, settings, settings.get(BaselineSettings.RECENSOR), patient -> secondBaseline(patient, offset));
        // An arm with stayers has its own ψ. An arm without them takes the overall ψ of IPE, times the sign held in
        // linked.
        double[] psi = new double[2];
        double[] linked = new double[2];
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            int[] rows = trial.rows(
                    patient -> patient.arm() == arm && Times.before(secondBaseline(patient, offset), patient.time()));
            int switchers = trial.summary(arm).switches();
            if (switchers > 0 && switchers == rows.length) {
                linked[arm.indicator()] = arm == Arm.CONTROL ? 1 : -1;
                result.warn(
                        "Everyone who progressed switched (pi2 = 1), so switchers cannot be compared with stayers. Their effect is taken to equal the overall one, as in ipe, which the data cannot test.");
            } else if (switchers > 0) {
                psi[arm.indicator()] = firstStage(trial, arm, rows, settings, compares, result);
            }
        }
        if (linked[0] != 0 || linked[1] != 0) {
            double common = AftFixedPoint.solve(
                    trial,
                    settings,
                    settings.get(BaselineSettings.AFT),
                    times,
                    value -> times.unswitch(psi[0] + linked[0] * value, psi[1] + linked[1] * value),
                    result);
            Arrays.setAll(psi, a -> psi[a] + linked[a] * common);
        }
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            if (trial.summary(arm).switches() == 0) {
                result.report(Psi.of(arm, Double.NaN));
            } else if (linked[arm.indicator()] != 0) {
                result.report(Psi.of(arm, psi[arm.indicator()]));
            }
        }
        times.unswitch(psi[0], psi[1]);
        return times;
    }

    /**
     * Warns of immortal time bias: the first stage counts a patient as switched from progression on, although they had
     * to survive until the switch.
     */
    private static void warnOfTiming(Trial trial, Arm arm, double offset, Result.Builder result) {
        SwitchWarnings.earlySwitches(trial, arm).ifPresent(result::add);
        double waited = 0;
        double stayed = 0;
        int deaths = 0;
        for (Patient patient : trial.patients()) {
            if (patient.arm() == arm && patient.switched()) {
                waited += patient.waitForSwitch();
            } else if (patient.arm() == arm && Times.before(secondBaseline(patient, offset), patient.time())) {
                stayed += patient.time() - secondBaseline(patient, offset);
                deaths += patient.event() ? 1 : 0;
            }
        }
        if (stayed == 0 || trial.summary(arm).switches() == 0) {
            return;
        }
        SwitchWarnings.fewStayers(arm, deaths).ifPresent(result::add);
        if (waited > LONG_WAITS * (waited + stayed)) {
            result.warn(
                    Severity.GRAVE,
                    "The " + arm.label() + " arm's switchers had to survive their wait, which is "
                            + Text.percent(waited / (waited + stayed))
                            + " of all unswitched time after progression. The two-stage method credits that immortal time to the switch, which overstates its benefit. tsegest, bimm-robust, rpsft and ipcw allow for waits.");
        }
    }

    private static double firstStage(
            Trial trial, Arm arm, int[] rows, Settings settings, boolean compares, Result.Builder result) {
        double offset = settings.get(BaselineSettings.OFFSET);
        double[] after = new double[rows.length];
        boolean[] event = new boolean[rows.length];
        double[] switched = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            Patient patient = trial.patient(rows[i]);
            after[i] = patient.time() - secondBaseline(patient, offset);
            event[i] = patient.event();
            switched[i] = patient.switched() ? 1 : 0;
        }
        String model = "the " + arm.label() + " arm's "
                + settings.get(BaselineSettings.AFT).label() + " model after progression";
        Design confounders = Regressors.designAt(
                trial,
                settings.get(Settings.SWITCH_COVARIATES),
                rows,
                i -> secondBaseline(trial.patient(rows[i]), 0),
                model,
                result::warn);
        Design design = Design.of("switch", switched).and(confounders);
        RegressionFit fit = settings.get(BaselineSettings.AFT).fit(after, event, design);
        if (compares) {
            result.report(AftComparison.of(arm, settings.get(BaselineSettings.AFT), after, event, design));
        }
        Regressors.requireFirst(fit, model, result::warn);
        double psi = -fit.coefficient(0);
        double half = Stats.criticalValue(settings.get(Settings.LEVEL)) * fit.standardError(0);
        result.report(Psi.plusOrMinus(arm, psi, half));
        return psi;
    }

    /**
     * Returns the secondary baseline: the time of progression or of an earlier switch, less the offset, but not before
     * entry. It is +∞ for a patient with neither.
     */
    private static double secondBaseline(Patient patient, double offset) {
        return Math.max(0, Math.min(patient.progressionTime(), patient.crossoverTime()) - offset);
    }
}
