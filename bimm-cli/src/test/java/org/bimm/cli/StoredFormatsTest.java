package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What format 1 stored must open in every release. These files are never to be made again. */
class StoredFormatsTest {
    private static final Path STORED = Path.of("src/test/resources/format-1");

    @Test
    void anUnfinishedStudyOfAStoredScenarioResumesToTheUnbrokenResult(@TempDir Path folder) throws IOException {
        Files.createDirectory(folder.resolve("parts"));
        for (String name : List.of("study.json", "parts/block-1.csv")) {
            Files.copy(STORED.resolve(name), folder.resolve(name));
        }
        String options = "--pi2 0.5 --methods itt --replicates 40 --format json";
        Path scenario = STORED.resolve("scenario.toml");
        assertThat(Run.of("study", scenario, options, "--shard 1/1 --out", folder)
                        .json()
                        .get("new_trials")
                        .asInt())
                .isEqualTo(20);
        assertThat(Run.of("study", scenario, options, "--out", folder)
                        .json()
                        .at("/rows/0/bias")
                        .asDouble())
                .isCloseTo(
                        Run.of("study", scenario, options)
                                .json()
                                .at("/rows/0/bias")
                                .asDouble(1),
                        within(1e-9));
    }

    @Test
    void storedDrawsOpenWhole() throws IOException {
        JsonNode read = Run.of("diagnose", STORED.resolve("draws-bimm.csv"), "--format json")
                .json();
        assertThat(read.get("chains").asInt()).isEqualTo(2);
        assertThat(read.get("draws_per_chain").asInt()).isEqualTo(8);
        assertThat(read.findValuesAsText("name"))
                .contains("lambda1[1]", "lambda2_star[1]", "log_hr", "log_hr_variance");
    }

    @Test
    void aCorrectedMethodsStoredRowsAreKeptButComputedAgain(@TempDir Path folder) throws IOException {
        Files.createDirectory(folder.resolve("parts"));
        Path block = Path.of("parts/block-1.csv");
        for (Path name : List.of(Path.of("study.json"), block)) {
            Files.copy(STORED.resolve("ipcw").resolve(name), folder.resolve(name));
        }
        String options = "--methods itt,ipcw --replicates 24 --format json";
        Path scenario = STORED.resolve("ipcw/waits.toml");
        JsonNode resumed = Run.of("study", scenario, options, "--out", folder).json();
        assertThat(resumed.get("rows"))
                .isEqualTo(Run.of("study", scenario, options).json().get("rows"));
        assertThat(resumed.get("warnings").toString()).contains("ipcw have been corrected");
        assertThat(folder.resolve(block))
                .hasSameBinaryContentAs(STORED.resolve("ipcw").resolve(block));
    }

    @Test
    void aStudyThatDidNotRecordItsReadingResumesOnlyWithOptionsThatReproduceIt(@TempDir Path folder)
            throws IOException {
        String study = supplied("plain", folder) + " --covariates stage";
        assertThat(Run.of(study, "--categorical stage --out", folder).err())
                .contains("estimates by itt differ", "--categorical");
        assertThat(Run.of(study, "--shard 1/1 --out", folder)
                        .json()
                        .get("new_trials")
                        .asInt())
                .isEqualTo(1);
        assertThat(Run.of(study, "--missing 99 --out", folder).err()).contains("--missing was absent");
        JsonNode resumed = Run.of(study, "--out", folder).json();
        assertThat(resumed.get("rows")).isEqualTo(Run.of(study).json().get("rows"));
        assertThat(resumed.get("warnings").toString()).contains("did not record how its trials were read");
    }

    @Test
    void storedRowsWithAnInteractionAreComputedAgain(@TempDir Path folder) throws IOException {
        String study = supplied("interaction", folder) + " --covariates stage,stage:age --categorical stage";
        JsonNode resumed = Run.of(study, "--out", folder).json();
        assertThat(resumed.get("rows")).isEqualTo(Run.of(study).json().get("rows"));
        assertThat(resumed.get("warnings").toString()).contains("itt have been corrected");
    }

    /** Copies a study that 0.2.0 began, and returns the start of its command. */
    private static String supplied(String name, Path folder) throws IOException {
        Files.createDirectory(folder.resolve("parts"));
        for (String file : List.of("study.json", "parts/block-1.csv")) {
            Files.copy(STORED.resolve("supplied").resolve(name).resolve(file), folder.resolve(file));
        }
        return "study --trials " + STORED.resolve("supplied/trials.csv") + " --true-hr 0.6 --methods itt --format json";
    }
}
