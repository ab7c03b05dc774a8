package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;

class PowerScalingTest {
    private static final Path FOLDER = Path.of("../bimm-core/src/test/resources/reference/draws");
    private static final Draws DRAWS =
            DrawsFiles.read(List.of(FOLDER.resolve("power_scaling.csv"))).draws();

    private static PowerScaling of(Draws draws) {
        return PowerScaling.of(draws, draws.names(), Execution.serial());
    }

    @Test
    void itMatchesPriorsense() throws IOException {
        JsonNode expected = new ObjectMapper()
                .readTree(FOLDER.resolve("power_scaling.expected.json").toFile());
        PowerScaling scaling = of(DRAWS);
        assertThat(scaling.variables()).hasSize(3).allSatisfy(each -> {
            assertThat(each.prior())
                    .isCloseTo(
                            expected.get(each.name()).get("prior_sensitivity").asDouble(), within(1e-3));
            assertThat(each.likelihood())
                    .isCloseTo(
                            expected.get(each.name())
                                    .get("likelihood_sensitivity")
                                    .asDouble(),
                            within(1e-3));
        });
        assertThat(scaling.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("conflict for conflict:"),
                        second -> assertThat(second).contains("say little about prior_only:"));
    }

    @Test
    void aPointwiseLogLikelihoodIsAddedUp() {
        double[] half =
                Arrays.stream(DRAWS.values("log_lik")).map(value -> value / 2).toArray();
        Draws pointwise =
                DRAWS.select(List.of("firm", "lprior")).with("log_lik[1]", half).with("log_lik[2]", half);
        assertThat(of(pointwise).variables())
                .containsExactly(of(DRAWS).variables().get(0));
    }

    @Test
    void aFlatPriorHasNoInfluence() {
        assertThat(of(DRAWS.with("lprior", new double[DRAWS.size()])).variables())
                .allSatisfy(each -> assertThat(each.prior()).isCloseTo(0, within(1e-4)));
    }

    @Test
    void unevenWeightsAreWarnedOf() {
        double[] steep =
                Arrays.stream(DRAWS.values("lprior")).map(value -> 300 * value).toArray();
        assertThat(of(DRAWS.with("lprior", steep)).warnings()).anyMatch(warning -> warning.contains("Pareto k"));
    }

    @Test
    void aMissingLogPriorIsRefused() {
        assertThatThrownBy(() -> of(DRAWS.select(List.of("firm", "log_lik"))))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("no column lprior");
    }
}
