package org.bimm.estimate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Warning;
import org.junit.jupiter.api.Test;

class WildValuesTest {
    private static Optional<String> warning(double... values) {
        List<Patient> patients = IntStream.range(0, values.length)
                .mapToObj(i -> new Patient(
                        "p" + i,
                        i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL,
                        1 + i,
                        true,
                        Patient.NEVER,
                        Patient.NEVER,
                        Patient.NEVER))
                .toList();
        return WildValues.warning(Trial.of(patients, List.of(Covariate.numeric("x", values))), "x")
                .map(Warning::text);
    }

    @Test
    void aCodeForMissingIsNamedAtEitherEnd() {
        assertThat(warning(0, 1, 2, 1, 0, 998, 999).orElseThrow()).contains("value 998", "between 0 and 2");
        assertThat(warning(0, 1, 1, 0, -99).orElseThrow()).contains("value -99", "between 0 and 1");
    }

    @Test
    void aFlagOrASkewedMeasurementPasses() {
        assertThat(warning(0, 0, 0, 0, 0, 1)).isEmpty();
        assertThat(warning(0.1, 0.4, 1, 3, 12, 70, 600)).isEmpty();
    }
}
