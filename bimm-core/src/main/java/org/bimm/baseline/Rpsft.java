package org.bimm.baseline;

import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.bimm.baseline.internal.RandomisedArms;
import org.bimm.baseline.internal.acceleration.AftFixedPoint;
import org.bimm.baseline.internal.acceleration.CounterfactualTimes;
import org.bimm.baseline.internal.acceleration.GEstimate;
import org.bimm.baseline.internal.acceleration.TestBasedInterval;
import org.bimm.baseline.internal.acceleration.UntreatedCurves;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.Aft;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.internal.LogRankSums;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** The rank-preserving structural failure time model (Robins and Tsiatis 1991), g-estimated by a test between the arms. */
final class Rpsft implements Estimator {
    @Override
    public String name() {
        return "rpsft";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Rank-preserving structural failure time",
                "semi-Markov",
                "Treatment stretches time by one factor, whenever it starts.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, Settings.EFFECT_MODIFIER, BaselineSettings.RECENSOR, BaselineSettings.PSI_TEST);
    }

    @Override
    public int defaultResamples(Settings settings) {
        return TestBasedInterval.defaultResamples(settings);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        CounterfactualTimes times =
                new CounterfactualTimes(trial, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        double psi = GEstimate.solve(
                statistic(trial, settings, times),
                testName(settings),
                Arm.CONTROL,
                settings.get(Settings.LEVEL),
                result);
        times.unswitch(settings.get(Settings.EFFECT_MODIFIER) * psi, -psi);
        result.attach(UntreatedCurves.class, () -> untreated(trial, settings, psi));
        return TestBasedInterval.of(trial, settings, times.fitOutcome(settings, result), result);
    }

    @Override
    public double computeResample(Trial resample, Settings settings, Result.Builder result) {
        CounterfactualTimes times = new CounterfactualTimes(
                resample, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        double psi = GEstimate.quickly(statistic(resample, settings, times), testName(settings));
        times.unswitch(settings.get(Settings.EFFECT_MODIFIER) * psi, -psi);
        return times.logHazardRatio(settings, result);
    }

    private static UntreatedCurves untreated(Trial trial, Settings settings, double psi) {
        CounterfactualTimes times =
                new CounterfactualTimes(trial, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        times.untreat(settings.get(Settings.EFFECT_MODIFIER) * psi, psi);
        return UntreatedCurves.of(trial, times);
    }

    private static DoubleUnaryOperator statistic(Trial trial, Settings settings, CounterfactualTimes times) {
        DoubleSupplier test = test(trial, settings, times);
        double modifier = settings.get(Settings.EFFECT_MODIFIER);
        return psi -> {
            times.untreat(modifier * psi, psi);
            return test.getAsDouble();
        };
    }

    /** Returns Z of the times as they stand, which is negative if the experimental arm does better. */
    private static DoubleSupplier test(Trial trial, Settings settings, CounterfactualTimes times) {
        int[] strata = RandomisedArms.strata(trial, settings);
        if (settings.get(BaselineSettings.PSI_TEST) == PsiTest.LOGRANK) {
            LogRankSums sums = new LogRankSums(RandomisedArms.experimental(trial), strata);
            return () -> sums.update(times.time, times.event);
        }
        Design design = AftFixedPoint.design(trial, settings, warning -> {});
        if (settings.get(BaselineSettings.PSI_TEST) == PsiTest.COX) {
            return () -> wald(Cox.fit(
                    SurvivalData.of(times.time, times.event).withStrata(strata), design, settings.get(Settings.TIES)));
        }
        Design withStrata = design.and(Regressors.strataIndicators(strata));
        return () -> -wald(Aft.WEIBULL.fit(times.time, times.event, withStrata));
    }

    private static double wald(RegressionFit fit) {
        return fit.problem(0).isPresent() ? Double.NaN : fit.coefficient(0) / fit.standardError(0);
    }

    private static String testName(Settings settings) {
        return settings.get(BaselineSettings.PSI_TEST) == PsiTest.LOGRANK ? "log-rank" : "Wald";
    }
}
