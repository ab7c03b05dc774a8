package org.bimm.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.List;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Patient;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;

class PathCalibrationTest {
    private static final String SD = "path_number[sd]";
    private static final List<String> EFFECTS =
            List.of("path_flag_jump2[log_progression_time]", "path_category_jump3[number]");
    private static final Settings SMALL = Settings.defaults()
            .with(Calibration.CHANGING_CONFOUNDERS, true)
            .with(Calibration.SIMULATIONS, 30)
            .with(Calibration.PATIENTS, 50)
            .with(BimmSettings.WARMUP, 10);

    /** One seeded run, with a false-alarm rate of 1%. */
    @Test
    void thePathsSamplerIsCalibrated() {
        assertThat(Calibration.of(Bimm.robust(), SMALL).variables())
                .allMatch(Calibration.Ranks::passed)
                .extracting(Calibration.Ranks::name)
                .contains(SD, "path_category_jump1[baseline_factor]", "path_log_likelihood")
                .containsAll(EFFECTS);
    }

    @Test
    void aSamplerWithTooLargeAnSdAndTwoWrongSignsFailsOnThose() {
        PriorTrial.Family right = Families.of(Pipeline.robust().model(SMALL), 0.5);
        assertThat(OwnChains.calibrate(new Simulations(SMALL, new Wrong(right))).variables())
                .filteredOn(ranks -> !ranks.passed())
                .extracting(Calibration.Ranks::name)
                .containsExactly(SD, EFFECTS.get(0), EFFECTS.get(1), "path_log_likelihood");
    }

    @Test
    void whatCannotBeCalibratedIsRefused() {
        assertThatThrownBy(() -> Calibration.of(SMALL)).hasMessageContaining("does not model the paths");
        assertThatThrownBy(() -> Calibration.of(Bimm.robust(), SMALL.with(Calibration.PATIENTS, 2)))
                .hasMessageContaining("`patients`");
    }

    private record Wrong(PriorTrial.Family right) implements PriorTrial.Family {
        @Override
        public ArmModel model(List<Patient> patients, double[][] x, Visits visits, Cuts cuts, HazardPrior prior) {
            ArmModel model = right.model(patients, x, visits, cuts, prior);
            return (ArmModel) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {ArmModel.class}, (proxy, method, arguments) -> {
                        Object value = method.invoke(model, arguments);
                        return value instanceof Kernel kernel ? spoilt(kernel, model.variables()) : value;
                    });
        }

        @Override
        public double frailty(ArmModel model, double[] truth, GammaVariates gamma) {
            return 1;
        }

        @Override
        public double afterProgressionAt(double time, ArmModel model, double[] truth) {
            return right.afterProgressionAt(time, model, truth);
        }

        private static Kernel spoilt(Kernel kernel, List<String> variables) {
            return new Kernel() {
                @Override
                public void init(double[] state) {
                    kernel.init(state);
                }

                @Override
                public void step(double[] state, SufficientStatistics data) {
                    kernel.step(state, data);
                    state[variables.indexOf(SD)] *= 1.2;
                    EFFECTS.forEach(name -> state[variables.indexOf(name)] *= -1);
                }
            };
        }
    }
}
