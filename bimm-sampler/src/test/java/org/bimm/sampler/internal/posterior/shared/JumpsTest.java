package org.bimm.sampler.internal.posterior.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class JumpsTest {
    /** Times are whole numbers, so jumps are tied, and the rows after a switch enter late. */
    @Test
    void theQuickLikelihoodIsThatOfTheGeneralCoxModel() {
        Random random = new Random(1);
        List<Patient> patients = IntStream.range(0, 61)
                .mapToObj(i -> new Patient(
                        "p" + i,
                        i < 60 ? Arm.CONTROL : Arm.EXPERIMENTAL,
                        8 + random.nextInt(6),
                        false,
                        1 + random.nextInt(3),
                        i % 2 == 1 ? 4 + random.nextInt(3) : Patient.NEVER,
                        Patient.NEVER))
                .toList();
        ArmData data = ArmData.of(Arm.CONTROL, patients.subList(0, 60), Cuts.of(3));
        RiskRows rows = RiskRows.afterProgression(Trial.of(patients), data, List.of(), true, warning -> {});
        boolean[] jumped = new boolean[rows.size()];
        for (int row = 0; row < jumped.length; row++) {
            jumped[row] = random.nextBoolean();
        }
        Jumps jumps = new Jumps(
                rows, new double[] {1}, IntStream.range(0, rows.size()).toArray(), rows.stop, jumped);
        double[] coefficients = {-0.7, 1.3};
        assertThat(jumps.logLikelihood(coefficients))
                .isCloseTo(jumps.likelihood().evaluate(coefficients, new double[2], new double[4]), within(1e-9));
    }
}
