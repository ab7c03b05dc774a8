package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.bimm.estimate.internal.Regressors;
import org.bimm.reconstruct.DigitisedCurve;
import org.bimm.reconstruct.Reconstruction;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemediesTest {
    @TempDir
    Path folder;

    private Map<Double, Integer> counts(String arm, String rows) throws IOException {
        return new EvidenceReader()
                .curves()
                .label(arm)
                .atRisk(Files.writeString(folder.resolve("risk.txt"), "Months 0 6 12 18\n" + rows));
    }

    @Test
    void aShortRowKeepsTheNumberInItsLabel() throws IOException {
        Map<Double, Integer> expected = Map.of(0.0, 80, 6.0, 52, 12.0, 18);
        assertThat(counts("Arm 1", "Arm 1 80 52 18\nArm 2 82 70 51 30\n")).isEqualTo(expected);
        assertThat(counts("Dose 100", "\"Dose 100\" 80 52 18\nPlacebo 82 70 51 30\n"))
                .isEqualTo(expected);
    }

    @Test
    void aDoubtfulLabelIsRefused() {
        assertThatThrownBy(() -> counts("Dose", "Dose 100 80 52 18\nPlacebo 82 70 51 30\n"))
                .hasMessageContainingAll("line 2", "quote a label");
        assertThatThrownBy(() -> counts("Drug", "Drug 10 80 52 18\n"))
                .hasMessageContainingAll("risk.txt", "more than the 10 at risk", "quote a label");
    }

    @Test
    void aTotalOutOfReachAsksForNumbersAtRisk() {
        DigitisedCurve curve = DigitisedCurve.of(new double[] {1, 2, 100}, new double[] {0.5, 0.1, 0});
        assertThat(Reconstruction.of(curve, Map.of(0.0, 100), OptionalInt.of(50), Reconstruction.Points.STEPS)
                        .warnings())
                .anyMatch(warning -> warning.contains("spread evenly") && warning.contains("`at-risk`"));
    }

    @Test
    void completeCasesAreAdvisedOnlyIfEachArmHasSome() {
        String text = "id,arm,start,time,event,ldh\na,0,0,3,0,\na,0,3,5,1,2\nb,1,0,3,0,1\nb,1,3,6,1,4\n";
        assertThatThrownBy(() -> needAtStart(text))
                .hasMessageContaining("at time 0")
                .hasMessageNotContaining("complete-cases");
        assertThatThrownBy(() -> needAtStart(text + "c,0,0,7,1,3\n")).hasMessageContaining("complete-cases");
    }

    private static void needAtStart(String text) {
        Trial trial = TrialReaderTest.load(TrialReader.create().column("start", "start"), text)
                .trial();
        Regressors.designAt(trial, List.of("ldh"), trial.rows(patient -> true), row -> 0, "the model", warning -> {});
    }
}
