package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bimm.io.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The coverage of what is read from the curves, and the size for a power of 80%. */
class StudyCurvesTest {
    /** Survival is exponential, at rates of 0.1 and 0.2. */
    private static final String EXPONENTIAL = """
            [trial]
            experimental = 100
            control = 50
            duration = 12
            [hazards]
            experimental = 0.1
            lambda1 = 0.2
            lambda3 = 0.3
            lambda2 = 0.2
            lambda2_star = 0.1
            [crossover]
            pi2 = 0
            """;

    @TempDir
    Path folder;

    private Run study(String flags, Object... more) throws IOException {
        Path scenario = Files.writeString(folder.resolve("plain.toml"), EXPONENTIAL);
        return Run.of(Stream.concat(Stream.of("study", scenario, flags), Stream.of(more))
                .toArray());
    }

    @Test
    void greenwoodsIntervalsCoverTheTruthsOnPaper() throws IOException {
        JsonNode row = study("--methods itt --horizon 5 --replicates 200 --format json")
                .json()
                .at("/rows/0");
        assertThat(row.get("true_control_survival").asDouble()).isCloseTo(Math.exp(-1), within(1e-9));
        assertThat(row.get("true_median_difference").asDouble()).isCloseTo(5 * Math.log(2), within(1e-9));
        assertThat(row.get("true_rmst_difference").asDouble())
                .isCloseTo(10 * (1 - Math.exp(-0.5)) - 5 * (1 - Math.exp(-1)), within(1e-9));
        for (String key : new String[] {"rmst_difference", "control_survival", "median_difference"}) {
            assertThat(row.get(key + "_coverage").asDouble()).isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / 200)));
            assertThat(row.get(key + "_bias").asDouble())
                    .isCloseTo(0, within(4 * row.get(key + "_bias_mcse").asDouble()));
        }
    }

    @Test
    void missingEstimatesAndIntervalsAreCountedButNotScored() throws IOException {
        Path file = Files.writeString(folder.resolve("e.csv"), """
                replicate,method,log_hr,se,control_survival,control_survival_lower,control_survival_upper
                1,m,-0.7,0.2,0.35,0.3,0.4
                2,m,-0.7,0.2,0.45,0.4,0.5
                3,m,-0.7,0.2,0.4,,
                4,m,-0.7,0.2,,,
                """);
        String flags = "--methods itt --horizon 5 --replicates 4 --format json --estimates";
        JsonNode all = study(flags, file).json();
        JsonNode row = all.at("/rows/1");
        assertThat(row.get("control_survival_with_estimate").asInt()).isEqualTo(3);
        assertThat(row.get("control_survival_with_interval").asInt()).isEqualTo(2);
        assertThat(row.get("control_survival_coverage").asDouble()).isEqualTo(0.5);
        assertThat(row.get("control_survival_coverage_mcse").asDouble()).isCloseTo(Math.sqrt(0.125), within(1e-12));
        assertThat(row.get("rmst_difference_coverage").isNull()).isTrue();
        assertThat(all.get("warnings").toString())
                .contains(
                        "1 of 4 estimates had no control_survival",
                        "1 of 3 estimates of control_survival had no interval");
        Files.writeString(file, "replicate,method,log_hr,se,control_survival\n1,m,-0.7,0.2,35\n");
        assertThat(study(flags, file).err()).contains("divide percentages by 100");
    }

    @Test
    void suppliedTrialsAreScoredAgainstTheTruthsGiven() throws IOException {
        JsonNode own = study("--methods itt --horizon 5 --replicates 5 --format json")
                .json()
                .at("/rows/0");
        Path trials = Files.writeString(
                folder.resolve("trials.csv"),
                Run.of("simulate", folder.resolve("plain.toml"), "--replicates 5")
                        .out());
        String flags = "--true-hr 0.5 --methods itt --horizon 5 --format json --true-control-survival ";
        JsonNode all = Run.of("study --trials", trials, flags + Math.exp(-1)).json();
        assertThat(all.at("/rows/0/control_survival_bias").asDouble())
                .isCloseTo(own.get("control_survival_bias").asDouble(), within(1e-9));
        assertThat(all.at("/rows/0/rmst_difference_coverage").isNull()).isTrue();
        assertThat(all.get("warnings").toString()).contains("give --true-rmst-difference");
        assertThat(Run.of("study --trials", trials, flags + 37).err()).contains("a share from 0 to 1");
    }

    @Test
    void anEarlierReleasesBlocksAreComputedAgain() throws IOException {
        String flags = "--methods itt --horizon 5 --replicates 30 --format json --out";
        Path out = folder.resolve("out");
        JsonNode whole = study(flags, folder.resolve("whole")).json();
        assertThat(study(flags, folder.resolve("whole")).json().get("rows")).isEqualTo(whole.get("rows"));
        study(flags, out, "--shard 1/2");
        Path block = out.resolve("parts/block-1.csv");
        String earlier = Files.readAllLines(block).stream()
                .map(line -> line.replaceFirst("(,[^,]*){9}$", "\n"))
                .collect(Collectors.joining());
        Files.writeString(block, earlier);
        assertThat(study(flags, out).err()).contains("is damaged");
        Path manifest = out.resolve("study.json");
        Files.writeString(manifest, Files.readString(manifest).replace(Version.current(), "0.2.0"));
        JsonNode resumed = study(flags, out).json();
        assertThat(resumed.get("rows")).isEqualTo(whole.get("rows"));
        assertThat(resumed.get("warnings").toString()).contains("did not store the curves' intervals");
        assertThat(block).hasContent(earlier);
    }

    @Test
    void theSizeNeededHasAnIntervalAndAUnit() throws IOException {
        StringBuilder rows = new StringBuilder("replicate,method,trial.patients,log_hr,se\n");
        for (int r = 1; r <= 40; r++) {
            rows.append(r + ",m,36,-0.7," + (r <= 20 ? 0.1 : 1) + "\n");
            rows.append(r + ",m,144,-0.7," + (r <= 38 ? 0.1 : 1) + "\n");
        }
        Path file = Files.writeString(folder.resolve("e.csv"), rows);
        String flags = "--methods itt --replicates 40 --vary trial.patients=36,144 --estimates";
        JsonNode size = study(flags, file, "--format json").json().at("/sizes_needed/1");
        // R: ceiling(approx(qnorm(p), c(6, 12), qnorm(0.8))$y^2), for the shares and prop.test's limits without
        // correction.
        assertThat(size.get("needed").asInt()).isEqualTo(83);
        assertThat(size.get("needed_lower").asInt()).isEqualTo(57);
        assertThat(size.get("needed_upper").asInt()).isEqualTo(131);
        assertThat(size.get("needed_control").asInt()).isEqualTo((83 + 2) / 3);
        assertThat(study(flags, file).out()).contains("in patients in both arms together", "57 to 131");
    }

    @Test
    void rejectionsOnTheWrongSideAreNotPower() throws IOException {
        StringBuilder rows = new StringBuilder("trial.patients,replicate,method,log_hr,se\n");
        for (int replicate = 1; replicate <= 20; replicate++) {
            rows.append("36," + replicate + ",harm,0.1,1\n144," + replicate + ",harm,1,0.1\n");
        }
        Path file = Files.writeString(folder.resolve("e.csv"), rows);
        JsonNode result = study(
                        "--methods itt --replicates 20 --vary trial.patients=36,144 --format json --estimates", file)
                .json();

        assertThat(result.at("/sizes_needed/1/method").asText()).isEqualTo("harm");
        assertThat(result.at("/sizes_needed/1/needed").isNull()).isTrue();
        assertThat(result.toString()).contains("100.0% of the intervals exclude 1 on the wrong side");
    }

    @Test
    void unadjustedSwitchesInTheExperimentalArmAreWarnedOf() {
        String command =
                "study rising --pi2 0.5 --vary crossover.experimental_pi2=0.3 --methods itt,rpsft --replicates 2";

        assertThat(Run.of(command).out()).contains("- rpsft: patients switch in the experimental arm too");
        assertThat(Run.of(command, "--adjust both").out()).doesNotContain("experimental arm too");
    }
}
