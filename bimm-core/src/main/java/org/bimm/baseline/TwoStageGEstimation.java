package org.bimm.baseline;

import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.bimm.baseline.internal.acceleration.CounterfactualTimes;
import org.bimm.baseline.internal.acceleration.GEstimate;
import org.bimm.baseline.internal.acceleration.SwitchingScore;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** The two-stage method with g-estimation (Latimer, White, Tilling and Siebert 2020). */
final class TwoStageGEstimation implements Estimator {
    private static final String TEST = "g-estimation";

    @Override
    public String name() {
        return "tsegest";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Two-stage g-estimation",
                "semi-Markov",
                "No unmeasured confounding over time; a switch stretches the time left.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, Settings.SWITCH_COVARIATES, BaselineSettings.RECENSOR);
    }

    @Override
    public int defaultResamples() {
        return 200;
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        if (settings.find(Settings.BOOTSTRAP).equals(Optional.of(0))) {
            result.warn("Without the bootstrap, the interval takes psi as known and is too short.");
        }
        return unswitch(trial, settings, result, (arm, test) -> {
                    test.warn(result);
                    return GEstimate.solve(test::z, TEST, arm, settings.get(Settings.LEVEL), result);
                })
                .fitOutcome(settings, result);
    }

    @Override
    public double computeResample(Trial resample, Settings settings, Result.Builder result) {
        return unswitch(resample, settings, Result.builder(), (arm, test) -> GEstimate.quickly(test::score, TEST))
                .logHazardRatio(settings, result);
    }

    private static CounterfactualTimes unswitch(
            Trial trial, Settings settings, Result.Builder result, ToDoubleBiFunction<Arm, SwitchingScore> solver) {
        CounterfactualTimes times =
                new CounterfactualTimes(trial, settings, settings.get(BaselineSettings.RECENSOR), Patient::switchTime);
        double[] psi = new double[2];
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            if (trial.summary(arm).switches() > 0) {
                psi[arm.indicator()] = solver.applyAsDouble(
                        arm,
                        new SwitchingScore(
                                trial,
                                arm,
                                settings.get(Settings.SWITCH_COVARIATES),
                                settings.get(BaselineSettings.RECENSOR),
                                result));
            }
        }
        times.unswitch(psi[0], psi[1]);
        return times;
    }
}
