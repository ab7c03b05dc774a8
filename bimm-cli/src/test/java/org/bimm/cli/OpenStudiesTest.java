package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.bimm.NotEstimableException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.TrialReader;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.study.Study;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Variants, grids, others' estimates and restricted means. */
class OpenStudiesTest {
    private static final String STUDY = "study paper-moderate --pi2 0.75 --replicates 30 --format json --methods ";

    @TempDir
    Path folder;

    /** A path is not split at its spaces. */
    private static Object word(String text) {
        return Path.of(text);
    }

    @Test
    void aVariantIsItsMethodWithThoseSettingsAndDifferencesArePaired() throws IOException {
        JsonNode rows = Run.of(
                        STUDY + "rpsft --reference rpsft --variant",
                        word("again=rpsft"),
                        "--variant",
                        word("cut=rpsft --recensor"))
                .json()
                .get("rows");
        assertThat(rows.at("/2/bias"))
                .isEqualTo(Run.of(STUDY + "rpsft --recensor").json().at("/rows/0/bias"));
        assertThat(rows.at("/1/diff_bias_mcse").asDouble(-1)).isZero();
        assertThat(rows.at("/2/diff_bias").asDouble())
                .isCloseTo(rows.at("/2/bias").asDouble() - rows.at("/0/bias").asDouble(), within(1e-12));
        assertThat(Run.of(STUDY + "itt --variant", word("a=itt --recensor")).err())
                .contains("itt does not use");
        assertThat(Run.of(STUDY + "itt,itt").err()).contains("twice");
    }

    @Test
    void aGridResumesAndShardsToOneAnswer() throws IOException {
        String grid = STUDY + "itt --horizon 4 --vary trial.patients=100,900 --vary crossover.clock=markov,semi-markov";
        JsonNode whole = Run.of(grid + " --threads 1").json();
        assertThat(Run.of(grid + " --shard 2/3 --out", folder).code()).isZero();
        assertThat(Run.of(grid + " --out", folder).json()).isEqualTo(whole);
        assertThat(whole.at("/rows/3/varied").toString())
                .isEqualTo("{\"trial.patients\":900,\"crossover.clock\":\"semi-markov\"}");
        assertThat(whole.at("/sizes_needed/0/needed").asDouble()).isStrictlyBetween(100.0, 900.0);
        assertThat(Files.readAllLines(folder.resolve("replicates.csv")).get(0))
                .contains("control_rmst,true_control_rmst,trial.patients,crossover.clock");
        String many = "=1,2,3,4,5,6,7,8,9";
        assertThat(Run.of(STUDY + "itt --vary trial.control" + many + " --vary trial.experimental" + many
                                + " --vary trial.duration" + many)
                        .err())
                .contains("729");
    }

    @Test
    void othersEstimatesAreCountedOrRefusedButNeverSkipped() throws IOException {
        Path file =
                Files.writeString(folder.resolve("e.csv"), "replicate,method,log_hr,se\n1,mine,0,0.1\n2,mine,NA,NA\n");
        JsonNode row = Run.of(STUDY + "itt --estimates", file).json().at("/rows/1");
        assertThat(row.get("failed").asInt()).isEqualTo(29);
        assertThat(row.get("bias").asDouble()).isEqualTo(1 - row.get("true_hr").asDouble());
        Files.writeString(file, "1,mine,0,0.1\n31,mine,0,0.1\n", StandardOpenOption.APPEND);
        assertThat(Run.of(STUDY + "itt --estimates", file).err())
                .contains("line 4", "repeated", "line 5", "use 1 to 30");
    }

    @Test
    void simulatedTrialsAndTheirVisitsGiveTheStudysOwnAnswer() throws IOException {
        assertThat(Run.of("simulate complication --replicates 3 --out", folder).code())
                .isZero();
        Scenario scenario = ScenarioReader.builtIn("complication");
        Trial read = TrialReader.create()
                .visits(folder.resolve("visits.csv"))
                .loadStacked(folder.resolve("trials.csv"))
                .load(3)
                .trial();
        Settings settings = Settings.defaults().with(Settings.SWITCH_COVARIATES, List.of("complication"));
        assertThat(Baselines.ipcw().estimate(read, settings).estimate())
                .isEqualTo(Baselines.ipcw()
                        .estimate(scenario.simulate(0.8, 1, 3), settings)
                        .estimate());
    }

    @Test
    void aReasonThatLooksLikeAFormulaIsResumedAsItWas() {
        Estimator failing = new Estimator() {
            @Override
            public String name() {
                return "failing";
            }

            @Override
            public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
                throw new NotEstimableException("-1 is no variance");
            }
        };
        Study study = Study.of(List.of(ScenarioReader.builtIn("lenvima")), List.of(failing), Settings.defaults(), 2);
        study.run(folder);
        assertThat(study.run(folder).performance().get(0).failures()).containsOnlyKeys("-1 is no variance");
    }

    @Test
    void nodesGetTheUsersJavaOptionsAndOurOwnOptionsAreGuarded() {
        Terminal terminal = new Terminal(
                System.in,
                new PrintWriter(Writer.nullWriter()),
                new PrintWriter(Writer.nullWriter()),
                false,
                List.of("study", "--slurm", "2", "--", "--slurm"));
        assertThat(NodeCommand.of(terminal, " -Xmx1g  -XX:+UseG1GC"))
                .contains("-Xmx1g", "-XX:+UseG1GC")
                .doesNotContain("-XX:+UseSerialGC")
                .endsWith("study", "--", "--slurm");
        for (String option : List.of("-a1-3", "-Hd1", "--arr=1-3", "--dep=afterok:1")) {
            assertThat(Run.of(STUDY + "itt --slurm 2 --sbatch=" + option + " --out", folder)
                            .err())
                    .contains("other than");
        }
    }
}
