package org.bimm.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Adjust;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

/** Large trials from known scenarios give those scenarios back. A rate from d events has a relative error of 1 / sqrt(d). */
class DesignFitTest {
    private static final String PLAIN = """
            [trial]
            experimental = 10000
            control = 10000
            accrual = 4
            duration = 12
            dropout = 0.02
            [hazards]
            cuts = [3]
            experimental = 0.05
            experimental_progression = 0.1
            experimental_after_progression = 0.2
            lambda1 = 0.1
            lambda3 = 0.2
            lambda2 = 0.4
            lambda2_star = 0.2
            [crossover]
            pi2 = 0.7
            delay = 1
            """;

    private static Scenario scenario(Map<String, String> changes) {
        return ScenarioReader.parse("known", PLAIN).with(changes);
    }

    private static Trial trial(Map<String, String> changes) {
        return scenario(changes).simulate(0.7, 1, 1);
    }

    private static Scenario fit(Trial trial, Adjust adjust) {
        return ScenarioReader.parse("fitted", new DesignFit(trial, adjust).toml(1, 1, 1));
    }

    private static double number(Scenario scenario, String key) {
        return (Double) scenario.values().get(key);
    }

    private static void assertRate(double found, double expected, int fewestEvents) {
        assertThat(found).isCloseTo(expected, within(4 * expected / Math.sqrt(fewestEvents)));
    }

    @Test
    void theUptakeCountsThoseWhoDiedWaiting() {
        Trial trial = trial(Map.of());
        Scenario fitted = fit(trial, Adjust.CONTROL);
        TrialDesign design = fitted.design();
        assertThat((double) trial.summary(Arm.CONTROL).switches()
                        / trial.summary(Arm.CONTROL).progressions())
                .isLessThan(0.55);
        assertRate(fitted.pi2().get(0), 0.7, 3000);
        assertRate(design.delay, 1, 1500);
        assertRate(design.accrual, 4, 20000);
        assertRate(design.dropout.cumulative(8), 8 * 0.02, 1500);
        assertRate(design.stayer.death().cumulative(4), 4 * 0.1, 2000);
        assertRate(design.stayer.progression().cumulative(4), 4 * 0.2, 4000);
        assertRate(design.stayer.afterProgression().cumulative(4, 1), 3 * 0.4, 1500);
        assertRate(design.switcher.afterProgression().cumulative(6, 1), 5 * 0.2, 1000);
        assertRate(design.treated.afterProgression().cumulative(6, 1), 5 * 0.2, 1500);
    }

    @Test
    void accrualAndDropoutAreInferredWithoutCutoffs() {
        FollowUpFit fit = FollowUpFit.of(trial(Map.of()).patients().stream()
                .map(patient -> patient.withCutoff(Patient.NEVER))
                .toList());
        assertThat(fit.hasCutoffs()).isFalse();
        // The spans that are tried are a hundredth of the duration apart.
        assertThat(fit.accrual()).isCloseTo(4, within(0.12));
        assertRate(fit.dropout(), 0.02, 1500);
    }

    @Test
    void theClockIsRecovered() {
        for (String clock : List.of("markov", "semi-markov")) {
            Trial trial =
                    trial(Map.of("crossover.clock", clock, "hazards.lambda2", "[0.2, 0.8]", "trial.patients", "4000"));
            assertThat(fit(trial, Adjust.CONTROL).values()).containsEntry("crossover.clock", clock);
        }
    }

    @Test
    void aScheduledOfferIsRecovered() {
        for (String key : List.of("crossover.offer_time", "crossover.offer_date")) {
            Scenario fitted = fit(trial(Map.of(key, "5")), Adjust.CONTROL);
            assertThat(number(fitted, key)).isCloseTo(5, within(0.01));
            assertRate(fitted.pi2().get(0), 0.7, 1500);
            assertThat(fitted.values()).doesNotContainKey("crossover.early_rate");
        }
    }

    @Test
    void switchesBeforeProgressionHaveTheirOwnRatesAndHazards() {
        TrialDesign design = fit(
                        trial(Map.of(
                                "crossover.early_rate",
                                "[0.1, 0.4]",
                                "hazards.lambda1_star",
                                "0.3",
                                "hazards.lambda3_star",
                                "0.15")),
                        Adjust.CONTROL)
                .design();
        assertThat(design.offer.isScheduled()).isFalse();
        assertRate(design.earlySwitch.cumulative(6), 3 * 0.1 + 3 * 0.4, 1000);
        assertRate(design.earlySwitcher.death().cumulative(6), 6 * 0.3, 500);
        assertRate(design.earlySwitcher.progression().cumulative(6), 6 * 0.15, 250);
    }

    @Test
    void theExperimentalArmsSwitchesAreKeptOnlyIfAdjustedFor() {
        Trial trial = trial(Map.of("crossover.experimental_pi2", "0.4"));
        assertRate(number(fit(trial, Adjust.BOTH), "crossover.experimental_pi2"), 0.4, 1500);
        assertThat(fit(trial, Adjust.CONTROL).switchesOtherwise()).isFalse();
    }

    @Test
    void dropoutInPiecesIsSimulatedAndIntegratedAlike() {
        // Nobody drops out before time 3, and then everybody does at once.
        Scenario scenario = scenario(
                Map.of("trial.dropout", "[0, 1000]", "hazards.experimental_progression", "0", "hazards.lambda3", "0"));
        double censored = (Math.exp(-3 * 0.05) + Math.exp(-3 * 0.1)) / 2;
        assertThat(Truth.withoutSwitching(scenario).censored()).isCloseTo(censored, within(1e-4));
        assertThat(scenario.simulate(0, 1, 1).rows(patient -> !patient.event() && patient.time() > 3).length / 20000.0)
                .isCloseTo(censored, within(4 * Math.sqrt(censored * (1 - censored) / 20000)));
    }
}
