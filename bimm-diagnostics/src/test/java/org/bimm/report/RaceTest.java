package org.bimm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.bimm.Execution;
import org.bimm.analysis.Race;
import org.bimm.analysis.Rival;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.draws.Draws;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Pipeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RaceTest {
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 2)
            .with(BimmSettings.DRAWS, 500)
            .with(BimmSettings.CUTS, Cuts.of(1))
            .with(BimmSettings.PRIOR, new GammaPrior(1, 2))
            .withExecution(Execution.serial());

    private static LoadedTrial trial(String name) {
        return TrialReader.create().load(Path.of("../bimm-core/src/test/resources/reference/trials/" + name + ".csv"));
    }

    /** Draws the conjugate posterior with another library's Gamma variates, or one whose variance is this many times too small. */
    private static Rival rival(LoadedTrial input, String label, double tooSure) {
        HazardFit fit = Pipeline.published()
                .fit(input.trial(), QUICK)
                .posterior()
                .arms()
                .get(0);
        RandomGenerator random = new Well19937c(1);
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (Transition transition : Transition.values()) {
            for (int j = 0; j < 2; j++) {
                columns.put(
                        fit.variable(transition, j),
                        new GammaDistribution(
                                        random,
                                        tooSure * (1 + fit.statistics().events(transition, j)),
                                        1 / (tooSure * (2 + fit.statistics().exposure(transition, j))))
                                .sample(1000));
            }
        }
        return new Rival(label, 2, new LoadedDraws(Draws.of(2, columns), List.of(), 0, List.of(), List.of()));
    }

    private static Race race(LoadedTrial input, Rival... rivals) {
        return Race.of(
                input.trial(),
                Bimm.published(),
                List.of(HazardModels.independent()),
                QUICK,
                Duration.ZERO,
                List.of(rivals));
    }

    /** Where everyone switched, our stored λ₂ is implied by the estimate, and a sampler of the hazards alone is not held to it. */
    @ParameterizedTest
    @ValueSource(strings = {"switch75", "switch100"})
    void aRivalThatDisagreesIsMarkedHoweverFast(String name) throws IOException {
        LoadedTrial input = trial(name);
        Race race = race(input, rival(input, "right", 1), rival(input, "narrow", 2));
        ThroughputReport report = ThroughputReport.ofRace(input, Bimm.published(), QUICK, race);
        JsonNode rows = new ObjectMapper().readTree(report.json()).get("rows");

        assertThat(rows.findValuesAsText("model")).containsExactly("independent", "right", "narrow");
        assertThat(rows.findValuesAsText("agrees")).containsExactly("null", "true", "false");
        assertThat(rows.get(1).get("sampler_ess_per_second").asDouble())
                .isCloseTo(race.rivals().get(0).smallestEss() / 2, withinPercentage(1e-9));
        assertThat(rows.get(0).get("sampler_ess_per_second").asDouble())
                .isBetween(
                        rows.get(0).get("sampler_ess_per_second_lowest").asDouble(),
                        rows.get(0).get("sampler_ess_per_second_highest").asDouble());
        assertThat(report.text()).containsPattern("narrow .* DISAGREES").containsPattern("right .* agrees");
        assertThat(report.warnings()).anyMatch(warning -> warning.startsWith("narrow: its speed does not count"));
    }

    @Test
    void aLabelThatIsTakenIsRefused() {
        LoadedTrial input = trial("switch75");
        assertThatThrownBy(() -> race(input, rival(input, "independent", 1)))
                .hasMessageContaining("a label of its own");
    }
}
