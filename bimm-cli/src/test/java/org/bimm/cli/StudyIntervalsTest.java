package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyIntervalsTest {
    @Test
    void missingAndVastIntervalsAreCountedAndWarnedOf(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("e.csv"),
                "replicate,method,log_hr,se\n1,m,-0.7,\n2,m,-0.6,35\n3,m,-0.8,0.2\n4,m,-0.6,0.2\n5,m,-0.5,0.2\n");
        String study = "study paper-moderate --pi2 0.5 --replicates 5 --methods itt --reference itt";
        JsonNode row = Run.of(study + " --format json --estimates", file).json().at("/rows/1");
        assertThat(row.get("with_interval").asInt()).isEqualTo(4);
        assertThat(row.get("coverage").asDouble()).isEqualTo(1);
        assertThat(row.get("width").asDouble()).isGreaterThan(1e28);
        assertThat(row.get("median_width").asDouble()).isBetween(0.44, 0.49);
        assertThat(Run.of(study + " --estimates", file).out().replaceAll("\\s+", " "))
                .contains(
                        "Median width",
                        "1 of 5 estimates had no interval",
                        "dominate these measures: model SE, mean width");
    }
}
