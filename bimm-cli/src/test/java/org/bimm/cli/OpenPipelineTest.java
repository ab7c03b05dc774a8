package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.report.AnalysisReport;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two example plug-ins in every command, and what the commands say of the pipeline that they ran. */
class OpenPipelineTest {
    private static final String FEW = " --chains 2 --draws 40 --warmup 40 ";
    private static final String MINE = " --methods bimm-robust,robust-t,robust-walk ";

    @TempDir
    static Path folder;

    private static Path jar;

    @BeforeAll
    static void build() {
        jar = PluginTest.build(Path.of("../examples/robust"), folder, "StudentBridge.java", "RandomWalk.java");
    }

    private static JsonNode run(String command) throws IOException {
        return Run.of(command.replaceAll(" +", " ").strip(), "--format json --plugin", jar)
                .json();
    }

    @Test
    void theExamplesAreAnalysedAndRecordedAsThemselves() throws IOException {
        JsonNode analysis = run("analyze " + Run.EXAMPLE + MINE + FEW);
        assertThat(analysis.at("/provenance/models/robust-walk").asText()).isEqualTo("shared-shape/random-walk");
        assertThat(analysis.at("/provenance/settings/model").asText()).isEqualTo("auto");
        assertThat(analysis.at("/provenance/priors/robust-walk/lambda2/shape").isNull())
                .isTrue();
        assertThat(analysis.at("/provenance/priors/bimm-robust/lambda2_star/shape")
                        .isNull())
                .isTrue();
        assertThat(analysis.at("/results/2/details/acceptance_rates/lambda2").asDouble())
                .isBetween(0.1, 0.9);
        assertThat(run("study rising --pi2 0.9 --replicates 2 --reference bimm-robust" + MINE + FEW)
                        .findValuesAsText("failed"))
                .containsExactly("0", "0", "0");
    }

    @Test
    void theExamplesAreVariedTimedAndCalibrated() throws IOException {
        assertThat(run("sensitivity " + Run.EXAMPLE + " --methods robust-walk" + FEW)
                        .get("rows")
                        .findValuesAsText("value"))
                .contains("independent", "smooth", "partition", "none")
                .doesNotContain("frailty", "proportional");
        assertThat(run("bench " + Run.EXAMPLE + " --methods robust-walk --seconds 0 --threads 1" + FEW)
                        .get("rows")
                        .findValuesAsText("model"))
                .containsExactly(
                        "shared-shape/random-walk", "shared-shape", "shared-shape/smooth", "shared-shape/partition");
        for (String method : List.of("robust-t", "robust-walk")) {
            assertThat(run("sbc --simulations 60 --patients 40 --warmup 200 --methods " + method)
                            .get("passed")
                            .asBoolean())
                    .isTrue();
        }
    }

    @Test
    void aSenselessModelIsRefusedInTheSameWordsByEveryCommand() {
        for (String command : List.of(
                "analyze " + Run.EXAMPLE,
                "sensitivity " + Run.EXAMPLE,
                "bench " + Run.EXAMPLE,
                "sbc",
                "study rising")) {
            Run run = Run.of(command, "--methods bimm-robust --model frailty");
            assertThat(run.code()).isEqualTo(2);
            assertThat(run.err()).contains("The hazard model frailty cannot be the baseline of a shared shape");
        }
    }

    @Test
    void amongSeveralMethodsAModelAppliesToThoseThatTakeIt() throws IOException {
        JsonNode analysis = run("analyze " + Run.EXAMPLE + " --methods bimm,bimm-robust --model proportional" + FEW);
        assertThat(analysis.get("results").findValuesAsText("model")).containsExactly("proportional", "shared-shape");
        assertThat(analysis.at("/warnings/0").asText()).startsWith("bimm-robust ran without");
    }

    @Test
    void aVariantLeadsAndNoStayersAreCredited() {
        String text = Run.of(
                        "analyze",
                        Run.trial("switch100"),
                        "--methods itt,cas --bridge-sd none --draws 40 --variant=mine=bimm-robust")
                .out()
                .replaceAll("\\s+", " ");
        assertThat(text)
                .contains(
                        " by mine; ",
                        "0% of that evidence is from follow-up without a switch, and 100% from a weak prior");
    }

    @Test
    void anOutputReachesEveryFormatAndCannotReplaceTheEstimate() {
        Estimator mine = new Estimator() {
            @Override
            public String name() {
                return "mine";
            }

            @Override
            public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
                result.report(new Output() {
                    @Override
                    public Map<String, Object> details() {
                        return Map.of("counts", new int[] {7, 8});
                    }

                    @Override
                    public Map<String, Object> columns() {
                        return Map.of("hr", 99);
                    }

                    @Override
                    public List<String> findings() {
                        return List.of("Seven and eight.");
                    }
                });
                return Estimate.wald(0, 1, 0.95);
            }
        };
        Trial trial = TrialReader.read(Path.of(Run.EXAMPLE));
        AnalysisReport report = AnalysisReport.of(
                LoadedTrial.of("trial", trial), Analysis.of(trial, List.of(mine), Settings.defaults()));
        assertThat(report.json()).contains("\"counts\": [ 7, 8 ]");
        assertThat(report.text()).contains("Seven and eight.");
        assertThat(report.csv()).contains(",output_hr\n", "mine,ok,0.0,1.0,1.0,", ",99\n");
    }

    @Test
    void aBootstrapDoesNotHideThatThePosteriorIsTooNarrow() {
        assertThat(Run.of("analyze", Run.trial("switch100"), "--methods bimm --chains 1 --draws 10 --bootstrap 20")
                        .out()
                        .replaceAll("\\s+", " "))
                .contains("its posterior is still too narrow");
    }
}
