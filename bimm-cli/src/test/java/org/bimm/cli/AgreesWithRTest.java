package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract: every reference trial gives R's answers. */
class AgreesWithRTest {
    static Stream<String> trials() {
        return Stream.of("switch25", "switch50", "switch75", "switch100", "tied", "delayed");
    }

    @ParameterizedTest
    @MethodSource("trials")
    void intentionToTreat(String name) throws IOException {
        JsonNode want = Run.answers("trials/" + name);
        JsonNode efron = Run.of("analyze", Run.trial(name), "--methods itt --format json")
                .result();
        assertClose(efron, want.get("itt"), 1e-7, "log_hr", "se");
        assertClose(efron.get("details"), want, 1e-7, "logrank_chisq");
        assertClose(
                Run.of("analyze", Run.trial(name), "--methods itt --ties breslow --format json")
                        .result(),
                want.get("itt_breslow"),
                1e-7,
                "log_hr",
                "se");
    }

    /**
     * Both sides have 12,000 draws, so their difference has √2 Monte Carlo errors; four of those are allowed. A sample
     * variance has a relative error of √((kurtosis − 1) / n), and the kurtosis here is below 6.
     */
    @ParameterizedTest
    @MethodSource("trials")
    void bimm(String name) throws IOException {
        JsonNode want = Run.answers("trials/" + name).get("bimm");
        JsonNode got = Run.of(
                        "analyze",
                        Run.trial(name),
                        "--methods bimm --format json --cuts",
                        listed(want.get("cuts")),
                        "--prior",
                        listed(want.get("prior")))
                .result();
        assertClose(got, want, 4 * Math.sqrt(2) * want.get("mcse").asDouble(), "log_hr");
        assertClose(
                got.get("details"),
                want,
                4 * Math.sqrt(2 * 5.0 / 12_000) * want.get("between").asDouble(),
                "between",
                "within");
        for (Map.Entry<String, JsonNode> hazard :
                want.get("sufficient_statistics").properties()) {
            JsonNode found = got.at("/details/sufficient_statistics/" + hazard.getKey());
            assertThat(found.get("events")).isEqualTo(hazard.getValue().get("events"));
            for (int j = 0; j <= want.get("cuts").size(); j++) {
                assertThat(found.get("exposure").get(j).asDouble())
                        .isCloseTo(hazard.getValue().get("exposure").get(j).asDouble(), within(1e-6));
            }
        }
    }

    static void assertClose(JsonNode got, JsonNode want, double tolerance, String... keys) {
        for (String key : keys) {
            assertThat(got.get(key).asDouble()).as(key).isCloseTo(want.get(key).asDouble(), within(tolerance));
        }
    }

    private static String listed(JsonNode array) {
        return array.toString().replaceAll("[\\[\\]]", "");
    }

    /** A rank statistic is a step function, so a searched root is known only to within a step. */
    @ParameterizedTest
    @MethodSource("trials")
    void baselines(String name) throws IOException {
        JsonNode want = Run.answers("trials/" + name);
        JsonNode results = Run.of(
                        "analyze",
                        Run.trial(name),
                        "--methods cas,eas,ttdv,ipcw-paper,rpsft,tsaft --bootstrap 0 --format json")
                .json()
                .get("results");
        for (int i = 0; i < 4; i++) {
            assertClose(results.get(i), want.get(results.get(i).get("method").asText()), 1e-6, "log_hr", "se");
        }
        assertClose(results.get(4), want.get("rpsft"), 0.01, "log_hr", "se");
        assertClose(results.get(4).get("details"), want.get("rpsft"), 0.01, "psi");
        assertClose(results.get(5), want.get("tsaft"), 1e-4, "log_hr");
        assertClose(results.get(5).get("details"), want.get("tsaft"), 1e-4, "psi");
    }

    @ParameterizedTest
    @CsvSource({"four_chains, four_chains", "four_chains, more", "one_odd_chain, one_odd_chain"})
    void diagnostics(String file, String answers) throws IOException {
        JsonNode want = Run.answers("draws/" + answers);
        int compared = 0;
        for (JsonNode got : Run.of("diagnose --format json", Run.REFERENCE.resolve("draws/" + file + ".csv"))
                .json()
                .get("variables")) {
            for (Map.Entry<String, JsonNode> measure :
                    want.path(got.get("name").asText()).properties()) {
                JsonNode found = got.get(measure.getKey());
                assertThat(found.isNull()).isEqualTo(measure.getValue().isNull());
                assertThat(found.asDouble())
                        .as(got.get("name") + measure.getKey())
                        .isCloseTo(
                                measure.getValue().asDouble(), within(1e-8 * Math.max(1, Math.abs(found.asDouble()))));
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(50);
    }
}
