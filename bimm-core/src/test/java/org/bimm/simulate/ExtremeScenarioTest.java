package org.bimm.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.trial.Patient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Varied keys, vast and tiny numbers, and broken TOML. */
class ExtremeScenarioTest {
    private static final Scenario FLAT = varied(
            ScenarioReader.builtIn("paper-moderate"),
            "hazards.experimental=0.12 hazards.lambda1=0.2 hazards.lambda3=0.4 hazards.lambda2=0.3 hazards.lambda2_star=0.16"
                    .split(" "));

    private static Scenario varied(Scenario scenario, String... changes) {
        Map<String, List<String>> factors = new LinkedHashMap<>();
        for (String change : changes) {
            String[] parts = change.split("=", 2);
            factors.put(parts[0], List.of(parts[1]));
        }
        return ScenarioGrid.of(List.of(scenario), factors).get(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "trial.duration=10 trial.accrual=6|trial.duration|10.0",
                "trial.events=600 trial.patients=1e3|trial.control|500.0",
                "frailty.switch_log_odds=1 frailty.variance=0.5|frailty.variance|0.5",
                "complication.death_log_hr=1 complication.rate=0.1|complication.rate|0.1",
                "hazards.lambda2.shape=2 hazards.lambda2.median=8|hazards.lambda2|{shape=2.0, median=8.0}",
                "hazards.lambda2.shape=2 hazards.lambda2={shape=1,median=8}|hazards.lambda2|{shape=2.0, median=8.0}"
            })
    void keysChangeTogetherInAnyOrder(String changes, String key, String value) {
        Scenario rising = ScenarioReader.builtIn("rising");
        String[] order = changes.split(" ");
        Map<String, Object> forwards = varied(rising, order).values();
        Collections.reverse(Arrays.asList(order));
        assertThat(varied(rising, order).values()).isEqualTo(forwards);
        assertThat(forwards.get(key)).hasToString(value);
    }

    /** Stored studies were made this way, and must resume. */
    @Test
    void theTotalSizeKeepsTheRatioThatEarlierKeysLeave() {
        Scenario rising = ScenarioReader.builtIn("rising");
        assertThat(varied(rising, "trial.control=1", "trial.experimental=2", "trial.patients=300")
                        .values())
                .containsEntry("trial.control", 100.0);
        assertThat(varied(rising, "trial.patients=300", "trial.control=10").values())
                .containsEntry("trial.control", 10.0)
                .containsEntry("trial.experimental", 150.0);
    }

    /** The roots of the Cox score are from R's integrate and uniroot, on the closed-form curves. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hazards.lambda2_star=1e5|0.328971517082",
                "hazards.lambda3=1e4|0.548087191049",
                "trial.duration=1000|0.584968040977",
                "hazards.experimental=[0.05,0.3,0.1]|0.620083338593"
            })
    void quadratureMatchesRWithSteepCurvesAndWithCutsInOneArm(String change, double hazardRatio) {
        assertThat(Truth.of(varied(FLAT, change), 0.5).hazardRatio()).isCloseTo(hazardRatio, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hazards.lambda2_star=1e9|in hazards.lambda2_star",
                "trial.dropout=1e9|in trial.dropout",
                "trial.duration=1e9|same unit of time",
                "hazards.lambda2=1e308|far smaller hazard",
                "trial.duration=1e-300 trial.accrual=0|trial.duration is",
                "hazards.experimental=1e-300 hazards.lambda1=1e-300 hazards.lambda3=0|no finite hazard ratio",
                "trial.patients=1e9|from 2 to 5000000",
                "trial.duration=0.5|(trial.duration=0.5): trial.accrual is 1",
                "trial.a.b.c=1|use TABLE.KEY"
            })
    void whatCannotBeComputedIsRefusedByName(String changes, String message) {
        assertThatThrownBy(() -> Truth.of(varied(FLAT, changes.split(" ")), 0.5))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aVastHazardCanStillBeSimulated() {
        assertThat(varied(FLAT, "hazards.lambda1=1e9").simulate(0.5, 1, 1).patients())
                .filteredOn(patient -> patient.time() < 1e-7)
                .hasSize(200);
    }

    @Test
    void veryManyCutsAreLeftToSimulation() {
        List<Double> cuts =
                IntStream.rangeClosed(1, 999).mapToObj(k -> Math.sqrt(k) / 6).toList();
        Scenario fine = varied(FLAT, "hazards.cuts=" + cuts, "hazards.lambda2=" + Collections.nCopies(1000, 0.3));
        assertThat(FollowUpRule.of(fine.design(), 6)).isEmpty();
    }

    @Test
    void visitsFarApartSeeNothingAndVisitsCloseTogetherSeeAll() {
        assertThat(varied(FLAT, "trial.visit_interval=1e12").simulate(0.5, 1, 1).patients())
                .noneMatch(Patient::progressed);
        assertThat(varied(FLAT, "trial.visit_interval=5e-324")
                        .simulate(0.5, 1, 1)
                        .rows(Patient::progressed))
                .containsExactly(FLAT.simulate(0.5, 1, 1).rows(Patient::progressed));
    }

    @ParameterizedTest
    @CsvSource({"x=,[,1,]", "x=,{a=,1,}", "'',a.,a=1,''", "[,a.,a],''"})
    void deepNestingIsRefusedInPlainWords(String start, String open, String middle, String close) {
        for (int depth : new int[] {30, 20_000}) {
            assertThatThrownBy(() ->
                            ScenarioReader.parse("s.toml", start + open.repeat(depth) + middle + close.repeat(depth)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageStartingWith("s.toml has lists or tables nested more than 20 deep");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[trial]|given twice",
                "control = 1|given twice",
                "x = [1,|not closed",
                "x = \"a|not closed",
                "x = 1,5|decimal point"
            })
    void otherBrokenTomlGetsARemedy(String line, String remedy) {
        assertThatThrownBy(() -> ScenarioReader.parse("s.toml", "[trial]\ncontrol = 2\n" + line))
                .hasMessageContainingAll("s.toml, near line 3", remedy);
    }
}
