package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input that would be scored wrongly, or run for ever, if nothing were said. */
class StudyChecksTest {
    private static final String STUDY = "study lenvima --pi2 0.5 --replicates 3 --methods itt --format json";

    @TempDir
    Path folder;

    private Run scored(String columns, String cells, String flags) throws IOException {
        Path file = Files.write(
                folder.resolve("e.csv"),
                List.of("replicate,method," + columns, "1," + cells, "2," + cells, "3," + cells));
        return Run.of(STUDY + flags, "--estimates", file);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "log_hr,hr,se|m,-0.5,1.65,0.2|2|is not exp(log_hr)",
                "log_hr,se,hr_lower,log_hr_lower|m,-0.5,0.2,0.3,-0.9|2|is not exp(log_hr_lower)",
                "log_hr,hr_lower,hr_upper|m,-0.5,1.1,1.5|2|3 of 3 estimates",
                "log_hr,hr_lower,hr_upper|m,-0.5,0.9,0.3|2|hr_lower",
                "log_hr,se,pi2|m,-0.5,0.2,0.75|2|differs from the study",
                "log_hr,se|itt,-0.5,0.2|2|also a method that this study runs",
                "log_hr,se,log_hr_lower,log_hr_upper|m,-0.5,0.2,-0.829,-0.171|0|90.0% Wald limits",
                "log_hr,se|m,0.5,0.2|0|call the column hr"
            })
    void contradictionsAreNamed(String columns, String cells, int code, String words) throws IOException {
        Run run = scored(columns, cells, "");
        assertThat(run.out() + run.err()).contains(words);
        assertThat(run.code()).isEqualTo(code);
    }

    @Test
    void roundingIsNoContradictionButMissingMeansAreCounted() throws IOException {
        assertThat(scored("log_hr,hr,se,hr_lower,hr_upper,control_rmst", "m,-0.5,0.61,0.2,0.41,0.9,NA", " --horizon 4")
                        .out())
                .contains("3 of 3 estimates had no finite control_rmst")
                .doesNotContain("Wald limits", "own limits", "call the column hr");
    }

    @Test
    void aTotalThatIsNotTheLabelsIsWarnedOf() {
        assertThat(Run.of(STUDY, "--vary trial.experimental=50 --vary trial.patients=100 --vary trial.control=1000")
                        .out())
                .contains("patients, not 100");
    }

    @Test
    void anUnrecordedFilterThatTouchesOneLateTrialIsFound() throws IOException {
        Path trials = Files.write(
                folder.resolve("t.csv"),
                Run.of("simulate lenvima --pi2 0.5 --replicates 9")
                        .out()
                        .lines()
                        .map(line ->
                                line + (line.startsWith("replicate") ? ",keep" : line.startsWith("8,P1") ? ",N" : ",Y"))
                        .toList());
        Path out = folder.resolve("out");
        String study = "study --true-hr 0.5 --methods itt --trials";
        assertThat(Run.of(study, trials, "--shard 1/1 --out", out).code()).isZero();
        JsonNode manifest =
                new ObjectMapper().readTree(out.resolve("study.json").toFile());
        manifest.withObjectProperty("study").remove("reading_options");
        Files.writeString(out.resolve("study.json"), manifest.toString());
        assertThat(Run.of(study, trials, "--where keep=Y --out", out).err()).contains("estimates by itt differ");
        assertThat(out.resolve("parts/resumed.json")).doesNotExist();
        assertThat(Run.of(study, trials, "--where keep=Y --format json").out())
                .contains("In replicate 1: Left out: 0 rows");
    }

    @Test
    void aVastSimulationIsRefusedBeforeAnythingIsWritten() {
        assertThat(Run.of("simulate lenvima --pi2 0.5 --replicates 2000000000 --out", folder.resolve("big"))
                        .err())
                .contains("more than 1000000000 rows");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void doubleBracketsAndLoopsOfLinksAreNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("s.toml"), "[[trial]]\ncontrol = 5\n");
        assertThat(Run.of("simulate", file).err()).contains("line 1: double brackets");
        Path loop = Files.createSymbolicLink(folder.resolve("loop.csv"), Path.of("loop.csv"));
        assertThat(Run.of("analyze", loop).err()).contains("loop):").doesNotContain("permissions");
    }
}
