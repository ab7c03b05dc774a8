package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorCommandTest {
    private static final String QUICK = "analyze " + Run.EXAMPLE + " --cuts 1 --chains 2 --draws 100";

    @Test
    void thePriorAloneGivesDrawsAndNoEstimate(@TempDir Path folder) throws IOException {
        Run run = Run.of(QUICK, "--prior-only --format json --save-draws", folder);

        assertThat(run.json().findValuesAsText("method")).containsExactly("bimm", "bimm-calibrated", "bimm-robust");
        assertThat(run.out()).doesNotContain("log_hr", "\"hr\"", "\"results\"");
        assertThat(Files.readAllLines(folder.resolve("draws-bimm-robust.csv")))
                .hasSize(201)
                .first()
                .asString()
                .contains("switch_effect")
                .doesNotContain("log_hr");
    }

    @Test
    void thePriorsDrawsDoNotReplaceAPosteriors(@TempDir Path folder) throws IOException {
        Run.of(QUICK, "--methods bimm --save-draws", folder);

        assertThat(Run.of(QUICK, "--methods bimm --prior-only --save-draws", folder)
                        .code())
                .isEqualTo(2);
        assertThat(Files.readString(folder.resolve("draws-bimm.csv"))).contains("log_hr");
    }

    @Test
    void itsReportSaysThatTheDefaultWasCentredAndIsNoAnalysis(@TempDir Path folder) throws IOException {
        Run run = Run.of(QUICK, "--methods bimm --prior-only --out", folder);

        assertThat(run.out()).contains("was centred on these data").doesNotContain("HR");
        assertThat(Files.readString(folder.resolve("report.html"))).contains("was centred on these data");
        assertThat(folder.resolve("prior-survival.csv"))
                .content()
                .startsWith("method,arm,curve,time,observed,prior_median");
        assertThat(Run.of(QUICK, "--methods bimm --out", folder).err()).contains("holds another command's results");
    }

    @Test
    void diagnoseFindsTheWholePriorsSensitivityInTheDraws(@TempDir Path folder) throws IOException {
        JsonNode ours = Run.of(
                        QUICK, "--methods bimm-robust --warmup 20 --power-scale --format json --save-draws", folder)
                .result()
                .at("/details/power_scaling");
        JsonNode theirs = Run.of("diagnose", folder.resolve("draws-bimm-robust.csv"), "--power-scale --format json")
                .json()
                .get("variables")
                .valueStream()
                .filter(variable -> variable.get("name").asText().equals("log_hr_posterior"))
                .findFirst()
                .orElseThrow();

        // The file rounds the draws.
        assertThat(theirs.get("prior_sensitivity").asDouble())
                .isCloseTo(ours.at("/parts/0/prior_sensitivity").asDouble(), within(1e-4));
        assertThat(theirs.get("likelihood_sensitivity").asDouble())
                .isCloseTo(ours.get("likelihood_sensitivity").asDouble(), within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            analyze | --prior-only --power-scale | --power-scale has no bearing on the draws of --prior-only
            analyze | --prior-only --imputations 5 | --imputations has no bearing
            analyze | --prior-only --bootstrap 20 | --bootstrap has no bearing
            analyze | --prior-only --warmup 10 | --warmup has no bearing
            analyze | --prior-only --methods bimm --bridge-sd 1 | --bridge-sd has no bearing
            analyze | --prior-only --methods bimm,rpsft | rpsft is not one
            sensitivity | --prior-only | --prior-only
            sensitivity | --power-scale | --power-scale
            """)
    void whatCannotApplyIsRefused(String command, String flags, String message) {
        Run run = Run.of(command, Run.EXAMPLE, flags);

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
