package org.bimm.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.bimm.Reference;
import org.junit.jupiter.api.Test;

class TrialTest {
    private static final Patient DIES_AT_FIVE = Patient.of("a", Arm.CONTROL, 5, true);

    @Test
    void aProgressionOrSwitchAtTheEndOfFollowUpDidNotHappen() {
        Patient patient = DIES_AT_FIVE.withProgression(5).withSwitch(5 - 1e-12);
        assertThat(List.of(patient.progressed(), patient.switched())).containsOnly(false);
        assertThat(patient.crossoverTime()).isEqualTo(Patient.NEVER);
    }

    @Test
    void aSwitchBeforeOrWithoutProgressionIsTheCrossover() {
        assertThat(DIES_AT_FIVE.withSwitch(2).crossoverTime()).isEqualTo(2);
        assertThat(DIES_AT_FIVE.withSwitch(2).withProgression(3).crossoverTime())
                .isEqualTo(2);
        assertThat(DIES_AT_FIVE.withSwitch(2).withProgression(1).crossoverTime())
                .isEqualTo(1);
    }

    @Test
    void impossiblePatientsAndTrialsAreRefused() {
        assertThatThrownBy(() -> DIES_AT_FIVE.withSwitch(6)).hasMessageContaining("switch time 6");
        assertThatThrownBy(() -> DIES_AT_FIVE.withProgression(Double.NaN)).hasMessageContaining("NaN");
        assertThatThrownBy(() -> DIES_AT_FIVE.withCutoff(4)).hasMessageContaining("cutoff");
        assertThatThrownBy(() -> Trial.of(List.of(DIES_AT_FIVE))).hasMessageContaining("no experimental patients");
        assertThatThrownBy(() -> Trial.of(List.of(DIES_AT_FIVE, DIES_AT_FIVE))).hasMessageContaining("repeated");
    }

    @Test
    void theSummaryCountsAsRDoes() {
        assertThat(Reference.trial("switch75").summary(Arm.CONTROL).pi2()).isCloseTo(0.6935483871, within(1e-10));
    }

    @Test
    void aVisitHoldsFromItsStartUntilTheNext() {
        Visits visits = Visits.of(List.of("a", "b", "a", "a", "a"), new double[] {4, 0, 0, 1, 2.5}, List.of());
        assertThat(DoubleStream.of(0, 0.9, 1 - 1e-12, 2, 2.5, 3.9, 4, 99).mapToInt(time -> visits.rowAt("a", time)))
                .containsExactly(2, 2, 3, 3, 4, 4, 0, 0);
        assertThat(visits.rowAt("c", 1)).isEqualTo(-1);
    }

    @Test
    void visitsMayNameTheirPatientsByPlace() {
        double[] starts = {2, 0, 0};
        Visits visits = Visits.ofPatients(List.of("a", "none", "b"), new int[] {2, 0, 2}, starts, List.of());
        assertThat(visits.rows("b")).containsExactly(2, 0);
        assertThat(visits.rowAt("none", 0)).isEqualTo(-1);
        assertThatThrownBy(() -> Visits.ofPatients(List.of("a", "a"), new int[] {1, 0, 1}, starts, List.of()))
                .hasMessageContaining("repeated");
        assertThatThrownBy(() -> Visits.ofPatients(List.of("a"), new int[] {1, 0, 1}, starts, List.of()))
                .hasMessageContaining("patient is 1");
    }
}
