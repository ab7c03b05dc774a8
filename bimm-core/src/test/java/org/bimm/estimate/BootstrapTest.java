package org.bimm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.bimm.baseline.Baselines;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class BootstrapTest {
    /** Everyone dies at the same time, so every resample is the trial itself. */
    @Test
    void resamplesThatAllAgreeGiveNoInterval() {
        Trial trial = Trial.of(IntStream.range(0, 7)
                .mapToObj(i -> Patient.of("p" + i, i < 3 ? Arm.CONTROL : Arm.EXPERIMENTAL, 5, true))
                .toList());
        Result result = Baselines.itt().estimate(trial, Settings.defaults().with(Settings.BOOTSTRAP, 50));
        assertThat(result.estimate().logHazardRatio()).isCloseTo(0, within(1e-9));
        assertThat(result.estimate().logLower()).isNaN();
        assertThat(result.estimate().pValue()).isNaN();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("gave the same estimate"));
    }
}
