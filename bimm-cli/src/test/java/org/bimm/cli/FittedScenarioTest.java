package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Settings;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.simulate.FittedScenario;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.simulate.Truth;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code scenarios --from}. */
class FittedScenarioTest {
    @TempDir
    Path folder;

    @Test
    void aLargeTrialGivesItsScenarioBack() {
        Scenario known = ScenarioReader.builtIn("rising").with("trial.patients", "6000");
        Trial trial = known.simulate(0.8, 1, 1);
        Settings settings = Settings.defaults()
                .with(BimmSettings.CHAINS, 1)
                .with(BimmSettings.DRAWS, 200)
                .with(BimmSettings.WARMUP, 50);
        FittedScenario fitted = FittedScenario.of(trial, Bimm.robust(), settings);
        Estimate estimate = Bimm.robust().estimate(trial, settings).estimate();
        Scenario scenario = fitted.scenario();
        // The search compares simulated trials of 50,000, whose log hazard ratios have an error of about 0.01.
        assertThat(Math.log(Truth.withoutSwitching(scenario).hazardRatio()))
                .isCloseTo(Math.log(estimate.hazardRatio()), within(0.02))
                .isCloseTo(Math.log(Truth.withoutSwitching(known).hazardRatio()), within(3 * estimate.standardError()));
        double error = Math.sqrt(0.25 / 3000);
        assertThat(scenario.pi2().get(0)).isCloseTo(0.8, within(4 * error));
        Trial again = scenario.simulate(scenario.pi2().get(0), 2, 1);
        for (Arm arm : Arm.values()) {
            assertThat(again.summary(arm).patients()).isEqualTo(3000);
            assertThat(again.summary(arm).events() / 3000.0)
                    .isCloseTo(trial.summary(arm).events() / 3000.0, within(4 * error));
            assertThat(again.summary(arm).switches() / 3000.0)
                    .isCloseTo(trial.summary(arm).switches() / 3000.0, within(4 * error));
            for (double time : new double[] {6, 12, 24}) {
                assertThat(scenario.model(arm).survival(time))
                        .isCloseTo(known.model(arm).survival(time), within(4 * error));
            }
        }
        assertThat(fitted.notes()).noneMatch(note -> note.contains("differ noticeably"));
        assertThat(ScenarioReader.parse("saved", fitted.toml()).values()).isEqualTo(scenario.values());
    }

    @Test
    void itSaysWhatItCouldNotCarryOver() throws IOException {
        // Every wait is 3, where a scenario's are exponential. A column's name holds a line break.
        StringBuilder rows = new StringBuilder("arm,time,event,progression_time,switch_time,\"age\n[trial]\"\n");
        for (int i = 0; i < 200; i++) {
            int progression = 1 + i % 7;
            rows.append(i % 2 + "," + (progression + 4 + i % 11) + "," + (i % 5 == 0 ? 0 : 1) + "," + progression + ","
                    + (i % 3 == 0 ? "" : progression + 3) + "," + i + "\n");
        }
        Run run = Run.of("scenarios --method rpsft --from", Files.writeString(folder.resolve("trial.csv"), rows));
        assertThat(ScenarioReader.parse("saved", run.out()).values()).containsEntry("trial.control", 100.0);
        assertThat(run.err())
                .contains(
                        "the estimate of rpsft",
                        "Any confounding",
                        "The covariates (age",
                        "Switching in the experimental arm, by 67 patients",
                        "set --adjust to both",
                        "Not every patient has a cutoff",
                        "the distribution of the wait after progression");
    }

    @Test
    void flagsThatCannotApplyAndTrialsWithoutAnEstimateAreRefused() throws IOException {
        assertThat(Run.of("scenarios rising --chains 2").err()).contains("give --from FILE, or leave out --chains");
        assertThat(Run.of("scenarios rising --from trial.csv").err()).contains("takes no SCENARIO");
        Path file = Files.writeString(folder.resolve("trial.csv"), "arm,time,event\n0,1,1\n0,2,1\n1,3,0\n1,4,0\n");
        Run run = Run.of("scenarios --from", file);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("not estimable: a scenario needs the estimate of bimm-robust");
    }
}
