package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.bimm.chart.internal.Figure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnalyzeCommandTest {
    private static final String QUICK = "analyze " + Run.EXAMPLE + " --methods itt,bimm --draws 200";

    @Test
    void theTableShowsTheDataAndThenTheEstimates() {
        Run run = Run.of(QUICK);
        assertThat(run.out().replaceAll(" +", " "))
                .containsSubsequence("control 0 200 139 124 86 0 0 0.694", "itt 0.592 0.458 to 0.765", "bimm 0.5");
        assertThat(run.err()).isEmpty();
        assertThat(run.code()).isZero();
    }

    @Test
    void theProvenanceIsEnoughToGetTheResultAgain() throws IOException {
        JsonNode first = Run.of(QUICK, "--seed 9 --cuts 1,2.5 --prior 2,3 --ties breslow --level 0.9 --format json")
                .json();
        StringBuilder flags = new StringBuilder("--format json");
        first.at("/provenance/settings").properties().forEach(setting -> {
            String value = setting.getValue().toString().replaceAll("[\\[\\]\"]", "");
            if (!value.isEmpty() && !value.equals("auto")) {
                flags.append(" --").append(setting.getKey()).append('=').append(value);
            }
        });
        assertThat(Run.of("analyze", first.at("/provenance/inputs/0/name").asText(), flags.toString())
                        .result())
                .isEqualTo(first.at("/results/0"));
        assertThat(Run.of("analyze", Run.EXAMPLE, flags.toString()).json().at("/results/1/log_hr"))
                .isEqualTo(first.at("/results/1/log_hr"));
        assertThat(first.at("/provenance/input_sha256").asText())
                .isEqualTo("0ed5aa1aa5eb4a394b29b7aedda4cec3ee1c5e81a1de010328c0d4d00b635910");
    }

    @Test
    void outWritesTheResultsAndTheDraws(@TempDir Path folder) throws IOException {
        Run run = Run.of(QUICK, "--format json --out", folder.resolve("new"));
        assertThat(Files.readString(folder.resolve("new/results.json"))).isEqualTo(run.out());
        assertThat(Files.readAllLines(folder.resolve("new/results.csv"))).hasSize(3);
        List<String> draws = Files.readAllLines(folder.resolve("new/draws-bimm.csv"));
        assertThat(draws.get(0))
                .startsWith("lambda1[1],")
                .endsWith(",log_hr,log_hr_variance,log_hr_posterior,.chain,.iteration,.draw");
        assertThat(draws.get(1600)).endsWith(",8,200,1600");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--chains 0|--chains is 0",
                "--chains x|not a whole number",
                "--level 95|--level is 95",
                "--cuts 2,1|1 after 2",
                "--prior 1|shape and the rate",
                "--prior 0,1|--prior is 0,1",
                "--cuts 1 --pieces 3|give one of them",
                "--threads 0|--threads is 0",
                "--model nope|choose from independent",
                "--sede 3|Did you mean --seed?",
                "--methods bim|Did you mean bimm?",
                "--covariates age|no covariate \"age\"",
                "--chains 1000 --draws 2000000|limit",
                "--out ../pom.xml|cannot be written"
            })
    void senselessSettingsExitWithTwo(String flags, String message) {
        Run run = Run.of("analyze", Run.EXAMPLE, flags);
        assertThat(run.err()).contains(message).doesNotContain("Exception");
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void dataWithoutAnEstimateExitWithThree() throws IOException {
        Run run = Run.withInput("arm,time,event\n0,1,1\n1,2,0\n", "analyze - --format json");
        assertThat(run.code()).isEqualTo(3);
        assertThat(run.result().get("reason").asText()).isEqualTo("the experimental arm has no events");
        assertThat(run.result().get("hr").isNull()).isTrue();
    }

    @Test
    void everyCommandHasHelpWithAnExample() {
        assertThat(BimmCommand.parser().getSubcommands().keySet())
                .isNotEmpty()
                .allSatisfy(name ->
                        assertThat(Run.of(name, "--help").out()).containsSubsequence("Example", "  bimm " + name));
    }

    @Test
    void theReportIsSelfContainedAndEscapesTheUsersLabels(@TempDir Path folder) throws IOException {
        String trial = Files.readString(Run.trial("switch100")).replaceAll("(?m)^(P\\d+),1,", "=$1,<script>&,");
        Run run = Run.withInput(trial, "analyze - --control 0 --draws 100 --bootstrap 0 --out", folder);
        String page = Files.readString(folder.resolve("report.html")).replaceAll("base64,[^\"]+", "");
        assertThat(page)
                .contains("&lt;script&gt;&amp;")
                .doesNotContain("<script", "http:", "https:")
                .containsSubsequence(
                        "class=\"answer\"",
                        ">Warnings<",
                        ">Contents<",
                        "<details>",
                        ">Estimand and assumptions<",
                        ">Data<",
                        ">Model, priors and cuts<",
                        ">Checks of fit<",
                        "bimm analyze - --control 0");
        assertThat(Files.readString(folder.resolve("counterfactual-rpsft.csv")))
                .contains("\n'=P0001,")
                .doesNotContain("\n=");
        if (Figure.isDrawable()) {
            for (String name : List.of(
                    "forest",
                    "survival",
                    "hazards-control",
                    "predictive-control",
                    "search-bimm",
                    "search-rpsft",
                    "weights-ipcw",
                    "trace",
                    "ranks",
                    "autocorrelation")) {
                assertThat(ImageIO.read(folder.resolve(name + ".png").toFile()).getWidth())
                        .isEqualTo(1600);
                assertThat(Files.readAllBytes(folder.resolve(name + ".pdf"))).startsWith('%', 'P', 'D', 'F');
            }
        } else {
            assertThat(run.err()).contains("no fonts");
        }
    }

    @Test
    void helpIsAWordToo() {
        assertThat(Run.of("help analyze").out())
                .isEqualTo(Run.of("analyze --help").out());
    }

    @Test
    void aShortRunWarnsOfItself() throws IOException {
        JsonNode result = Run.of("analyze", Run.EXAMPLE, "--methods bimm --model smooth --draws 20 --format json")
                .result();
        assertThat(result.get("warnings").toString()).contains("ESS is below 800");
        assertThat(result.at("/details/convergence/passed").asBoolean(true)).isFalse();
    }
}
