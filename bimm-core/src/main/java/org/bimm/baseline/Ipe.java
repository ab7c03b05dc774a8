package org.bimm.baseline;

import java.util.Set;
import java.util.function.DoubleConsumer;
import org.bimm.baseline.internal.RandomisedArms;
import org.bimm.baseline.internal.acceleration.AftComparison;
import org.bimm.baseline.internal.acceleration.AftFixedPoint;
import org.bimm.baseline.internal.acceleration.CounterfactualTimes;
import org.bimm.baseline.internal.acceleration.Psi;
import org.bimm.baseline.internal.acceleration.TestBasedInterval;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Iterative parameter estimation (Branson and Whitehead 2002): RPSFT's model, with ψ from a parametric fit. */
final class Ipe implements Estimator {
    @Override
    public String name() {
        return "ipe";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Iterative parameter estimation", "semi-Markov", "As rpsft, and survival times are Weibull.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, Settings.EFFECT_MODIFIER, BaselineSettings.RECENSOR, BaselineSettings.AFT);
    }

    @Override
    public int defaultResamples(Settings settings) {
        return TestBasedInterval.defaultResamples(settings);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        CounterfactualTimes times =
                new CounterfactualTimes(trial, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        double psi = solve(trial, settings, times, result);
        result.report(AftComparison.of(
                Arm.CONTROL,
                settings.get(BaselineSettings.AFT),
                times.time,
                times.event,
                AftFixedPoint.withStrata(trial, settings, warning -> {})));
        // The interval for ψ takes its p-value from a test between the arms, which must adjust for the same covariates
        // as ψ does.
        double z = settings.get(Settings.COVARIATES).isEmpty()
                ? RandomisedArms.logRank(trial, settings).z()
                : AftFixedPoint.observedZ(trial, settings, settings.get(BaselineSettings.AFT), times.recensor);
        double half = Stats.criticalValue(settings.get(Settings.LEVEL)) * Math.abs(psi / z);
        result.report(Psi.plusOrMinus(Arm.CONTROL, psi, half));
        return TestBasedInterval.of(trial, settings, times.fitOutcome(settings, result), result);
    }

    @Override
    public double computeResample(Trial resample, Settings settings, Result.Builder result) {
        CounterfactualTimes times = new CounterfactualTimes(
                resample, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        solve(resample, settings, times, Result.builder());
        return times.logHazardRatio(settings, result);
    }

    /** Returns ψ, and leaves the times as it makes them. */
    private static double solve(Trial trial, Settings settings, CounterfactualTimes times, Result.Builder result) {
        double modifier = settings.get(Settings.EFFECT_MODIFIER);
        DoubleConsumer unswitch = psi -> times.unswitch(modifier * psi, -psi);
        double psi = AftFixedPoint.solve(trial, settings, settings.get(BaselineSettings.AFT), times, unswitch, result);
        unswitch.accept(psi);
        return psi;
    }
}
