package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandTest {
    private static final String STUDY =
            "study paper-low --pi2 0.5,1 --methods itt,bimm --replicates 300 --chains 1 --draws 200 --format json";

    @Test
    void afterARealKillTheSameCommandGivesTheUnbrokenResult(@TempDir Path folder)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of((STUDY + " --threads 1 --out").split(" ")));
        command.add(folder.toString());
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectErrorStream(true)
                .start();
        while (process.isAlive() && !Files.exists(folder.resolve("parts/block-2.csv"))) {
            Thread.sleep(1);
        }
        process.destroyForcibly().waitFor();
        assertThat(folder.resolve("parts/block-1.csv")).exists();
        assertThat(folder.resolve("results.json")).doesNotExist();

        assertThat(Run.of(STUDY, "--out", folder).out())
                .isEqualTo(Run.of(STUDY).out())
                .contains("\"coverage_mcse\"");
        assertThat(Files.readAllLines(folder.resolve("replicates.csv"))).hasSize(1 + 2 * 2 * 300);
        assertThat(Files.readString(folder.resolve("report.html"))).contains("true HR 0.489");
        assertThat(Run.of("analyze", Run.EXAMPLE, "--out", folder).err()).contains("holds a study");
    }

    @Test
    void replayAndSimulateGiveAStudysOwnReplicate() throws IOException {
        double inStudy = Run.of(
                        "study no-effect --pi2 1 --methods bimm --draws 50 --replicates 1 --seed 5 --format json")
                .json()
                .at("/rows/0/log_bias")
                .asDouble();
        JsonNode replayed = Run.of(
                        "study no-effect --pi2 1 --methods bimm --draws 50 --replay 1 --seed 5 --format json")
                .json();
        assertThat(replayed.at("/results/0/log_hr").asDouble()).isCloseTo(inStudy, within(1e-11));
        Run piped = Run.withInput(
                Run.of("simulate no-effect --pi2 1 --seed 5").out(),
                "analyze - --methods bimm --draws 50 --format json --seed",
                replayed.at("/provenance/seed"));
        assertThat(piped.result()).isEqualTo(replayed.at("/results/0"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "study paper-lwo|Did you mean paper-low?",
                "study paper-low --pi2 75|--pi2",
                "study paper-low --shard 1/2|needs --out",
                "study paper-low --shard 3/2 --out x|I from 1 to N",
                "study paper-low --replicates 0|--replicates is 0",
                "study paper-low --covariates age|no covariate",
                "simulate paper-low|choose one with --pi2",
                "study paper-low paper-low|no two of one name"
            })
    void senselessStudiesExitWithTwo(String command, String message) {
        Run run = Run.of(command);
        assertThat(run.err()).contains(message);
        assertThat(run.code()).isEqualTo(2);
    }
}
