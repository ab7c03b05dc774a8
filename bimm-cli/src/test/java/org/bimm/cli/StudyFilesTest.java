package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyFilesTest {
    private static final String STUDY =
            "study --trials src/test/resources/format-1/supplied/trials.csv --true-hr 0.6 --methods itt --covariates stage --replicates 2";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--categorical stage",
                "--missing 99",
                "--complete-cases",
                "--decimal point",
                "--date-order dmy",
                "--control 0",
                "--column time=time"
            })
    void aChangedReadingOptionIsRefusedByName(String option) {
        assertThat(Run.of(STUDY, "--shard 1/1 --out", folder).code()).isZero();
        Run changed = Run.of(STUDY, option, "--out", folder);
        assertThat(changed.err()).contains(option.split(" ", -1)[0] + " was absent and is now");
        assertThat(changed.code()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"analyze", "analyze " + Run.EXAMPLE + " --visits", "study --true-hr 1 --trials"})
    void fieldsThatSpacesSeparateAreRefusedForThatReason(String command) throws IOException {
        for (String header : List.of("replicate id arm time event start", "\"replicate\" \"id\" \"arm\"")) {
            Run run = Run.of(command, Files.writeString(folder.resolve("spaced.txt"), header + "\n1 1 0 5 1 0\n"));
            assertThat(run.err())
                    .containsIgnoringCase("spaces do not separate fields")
                    .hasLineCount(1);
            assertThat(run.code()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--format json", "--format json --replay 1"})
    void surplusVisitsAreReported(String options) throws IOException {
        String rows = "R,a,0,1,1\nR,b,1,2,1\nR,c,0,3,1\n";
        Path trials = Files.writeString(
                folder.resolve("trials.csv"),
                "replicate,id,arm,time,event\n" + rows.replace('R', '1') + rows.replace('R', '2'));
        Path visits = Files.writeString(
                folder.resolve("visits.csv"),
                "replicate,id,start,x\n1,a,0,1\n1,b,0,1\n1,c,0,1\n2,a,0,1\n2,b,0,1\n2,c,0,1\n3,a,0,1\n");
        Run run = Run.of("study --true-hr 1 --methods itt --trials", trials, "--visits", visits, options);
        assertThat(run.json().get("warnings").toString()).contains("the later visits are left out");
    }

    @Test
    void trialsFromStandardInputAreRefused() {
        assertThat(Run.of("study --true-hr 1 --trials -").err()).contains("save it as an ordinary file");
    }

    @Test
    void anEditedTableOfReplicatesIsKept() throws IOException {
        assertThat(Run.of(STUDY, "--out", folder).code()).isZero();
        Path table = Files.writeString(folder.resolve("replicates.csv"), "notes\n", StandardOpenOption.APPEND);
        assertThat(Run.of(STUDY, "--out", folder).err()).contains("replicates.csv has been changed");
        assertThat(table).content().endsWith("notes\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"replicates.csv", "slurm/summary.sh", "slurm/shard-1.log"})
    void aFileOfTheUsersIsRefusedBeforeAnyJobIsSubmitted(String name) throws IOException {
        Files.createDirectory(folder.resolve("slurm"));
        Path mine = Files.writeString(folder.resolve(name), "mine");
        assertThat(Run.of(STUDY, "--slurm 2 --sbatch=--test-only --out", folder).err())
                .contains(mine + " was not written by this command");
        assertThat(mine).hasContent("mine");
    }
}
