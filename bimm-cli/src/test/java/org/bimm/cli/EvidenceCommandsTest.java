package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvidenceCommandsTest {
    private static final String ANALYZE =
            "analyze " + Run.EXAMPLE + " --methods bimm --chains 2 --draws 20 --format json";

    @TempDir
    private Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path twoArms() throws IOException {
        return file("arms.csv", "time,status,treat\n1,1,0\n2,1,0\n3,0,0\n1,1,1\n2,1,1\n3,0,1\n");
    }

    @Test
    void reconstructTakesOneArmOfARisingCurveUnderOtherHeaders() throws IOException {
        Path curve = file("curve.txt", "Monat Placebo Drug\n0 0 0\n6 30 10\n12 60 20\n");
        Path counts = file("counts.txt", "Months 0 6 12\nDrug 50 45 40\nPlacebo 100 70 40\n");
        JsonNode fit = Run.of(
                        "reconstruct",
                        curve,
                        "--at-risk",
                        counts,
                        "--curve Placebo --incidence --column time=Monat --points readings --format json")
                .json()
                .get("fit");
        assertThat(fit.get("patients").asInt()).isEqualTo(100);
        assertThat(fit.get("events").asInt()).isEqualTo(60);
        assertThat(fit.get("points").asText()).isEqualTo("readings");
    }

    @Test
    void aCohortOfTwoArmsIsRefusedUntilOneIsChosen() throws IOException {
        Run pooled = Run.of(ANALYZE, "--external", twoArms());
        assertThat(pooled.code()).isEqualTo(2);
        assertThat(pooled.err()).contains("--external-where treat=VALUE");
        JsonNode chosen = Run.of(ANALYZE, "--borrow 1 --external-where treat=0 --external", twoArms())
                .json();
        assertThat(chosen.findValue("where").toString()).isEqualTo("[\"treat=0\"]");
        Run alone = Run.of(ANALYZE, "--external-where treat=0");
        assertThat(alone.code()).isEqualTo(2);
        assertThat(alone.err()).contains("--external, which is not given");
    }

    @Test
    void aResumedStudyNoticesThatAVariantChoosesOtherRows() throws IOException {
        assertThat(study(0).code()).isZero();
        assertThat(study(0).code()).isZero();
        Run changed = study(1);
        assertThat(changed.code()).isEqualTo(2);
        assertThat(changed.err()).contains("treat=0");
    }

    /** The variant is no String, so that it is not split at its spaces. */
    private Run study(int arm) throws IOException {
        return Run.of(
                "study paper-moderate --pi2 0.5 --replicates 2 --methods itt --out",
                folder.resolve("study"),
                "--variant",
                CharBuffer.wrap("mine=bimm --chains 2 --draws 20 --borrow 1 --external-where treat=" + arm
                        + " --external \"" + twoArms() + "\""));
    }
}
