package org.bimm.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.bimm.InvalidInputException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.io.TrialWriter;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A marker, and switches that are offered to all. The answers from R are of a separate simulation in steps of half a month, with
 * 400,000 patients and survival's coxph.
 */
class MonitoredScenarioTest {
    /** The largest standard error of R's log hazard ratios. */
    private static final double R_ERROR = 0.0043;

    private static final Scenario PLAIN = ScenarioReader.parse("plain", """
            trial = { experimental = 2000, control = 2000, duration = 100.0 }
            hazards = { experimental = 0.25, lambda1 = 1.0, lambda3 = 0.0, lambda2 = 1.0, lambda2_star = 0.25 }
            crossover = { pi2 = 0.5 }
            """);

    private static Scenario varied(Scenario scenario, String changes) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String change : changes.split(" ", -1)) {
            values.put(change.split("=", 2)[0], change.split("=", 2)[1]);
        }
        return scenario.with(values);
    }

    private static double[] values(Trial trial, Arm arm, ToDoubleFunction<Patient> value) {
        return trial.patients().stream()
                .filter(patient -> patient.arm() == arm)
                .mapToDouble(value)
                .toArray();
    }

    private static void hasMean(double[] values, double mean) {
        assertThat(Stats.mean(values)).isCloseTo(mean, within(4 * Stats.sd(values) / Math.sqrt(values.length)));
    }

    private static double marker(Trial trial, Patient patient, double time) {
        return trial.visits()
                .covariate("marker")
                .orElseThrow()
                .value(trial.visits().rows(patient.id())[(int) time]);
    }

    @Test
    void theTrueEffectThroughAMarkerIsRs() {
        Truth truth = Truth.withoutSwitching(ScenarioReader.builtIn("mediated"));
        assertThat(Math.log(truth.hazardRatio()))
                .isCloseTo(-0.8760, within(4 * Math.hypot(R_ERROR, truth.hazardRatioError() / truth.hazardRatio())));
        assertThat(truth.censored()).isCloseTo(0.3684, within(4 * 0.5 * Math.sqrt(1 / 4e5 + 1 / 1e6)));
    }

    @ParameterizedTest
    @CsvSource({
        "open-label, 0, trial.visit_interval=0, -0.5504, 0",
        "open-label, 1, trial.visit_interval=0, -0.1702, 0.8057",
        "unblinding, 0.7, trial.visit_interval=0.5, -0.3620, 0.4229",
        "mediated, 0.6, crossover.delay=0 crossover.offer_time=6, -0.5786, 0.4884"
    })
    void intentionToTreatAndTheShareWhoSwitchAreRs(
            String name, double pi2, String changes, double logHazardRatio, double switched) {
        List<Patient> patients = new ArrayList<>();
        new Simulator(varied(ScenarioReader.builtIn(name), changes).design(), pi2, Streams.of(1, name, 0))
                .observe(20_000, 20_000, i -> "P" + i, seen -> patients.add(seen.patient()));
        Trial trial = Trial.of(patients);
        Estimate fit = Baselines.itt().estimate(trial, Settings.defaults()).estimate();
        assertThat(fit.logHazardRatio())
                .isCloseTo(logHazardRatio, within(4 * Math.hypot(R_ERROR, fit.standardError())));
        assertThat(Stats.mean(values(trial, Arm.CONTROL, patient -> patient.switched() ? 1 : 0)))
                .isCloseTo(switched, within(4 * Math.sqrt(switched * (1 - switched) * (1 / 2e4 + 1 / 2e5))));
    }

    @Test
    void thoseAliveAtTheOfferGoOnAtTheExperimentalArmsRate() {
        Trial trial = varied(PLAIN, "crossover.offer_time=1").simulate(0.5, 1, 1);
        assertThat(trial.patients())
                .filteredOn(Patient::switched)
                .allMatch(patient -> patient.arm() == Arm.CONTROL && patient.switchTime() == 1);
        hasMean(values(trial, Arm.CONTROL, patient -> patient.switched() ? 1 : 0), 0.5 / Math.E);
        hasMean(values(trial, Arm.CONTROL, Patient::time), 1 + 0.5 / Math.E * (4 - 1));
    }

    @Test
    void allWhoSwitchAtUnblindingDoSoOnOneDate() {
        Trial trial = varied(PLAIN, "trial.accrual=2 crossover.offer_date=2").simulate(1, 1, 1);
        assertThat(trial.patients())
                .filteredOn(Patient::switched)
                .allMatch(patient -> Math.abs(100 - patient.cutoffTime() + patient.switchTime() - 2) < 1e-9);
        hasMean(values(trial, Arm.CONTROL, patient -> patient.switched() ? 1 : 0), -Math.expm1(-2) / 2);
    }

    @Test
    void theVisitsShowAWalkThatTheDrugBendsWhileItIsTaken() {
        String keys = "trial.duration=5 hazards.lambda1=0 hazards.experimental=0 crossover.offer_time=1.5"
                + " marker.interval=1 marker.baseline_sd=0.3 marker.step_sd=0.2 marker.drift=0.5 marker.drug_drift=-1";
        Trial trial = varied(PLAIN, keys).simulate(1, 1, 1);
        assertThat(Arrays.stream(trial.visits().rows("P1")).mapToDouble(trial.visits()::start))
                .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0);
        hasMean(values(trial, Arm.EXPERIMENTAL, patient -> marker(trial, patient, 4)), 0.5 * 4 - 4);
        hasMean(values(trial, Arm.CONTROL, patient -> marker(trial, patient, 1)), 0.5);
        hasMean(
                values(trial, Arm.CONTROL, patient -> Math.pow(marker(trial, patient, 4) - (0.5 * 4 - 2.5), 2)),
                0.3 * 0.3 + 4 * 0.2 * 0.2);
    }

    /** A patient's deaths less their cumulative hazard have mean 0, however they are weighted by the marker so far. */
    @Test
    void theMarkerInTheVisitsIsTheOneThatDroveDeath() {
        String keys = "trial.duration=5 crossover.offer_time=1 marker.interval=1 marker.baseline_sd=0.5"
                + " marker.step_sd=0.5 marker.drug_drift=-0.3 marker.death_log_hr=0.8 marker.switch_log_odds=1";
        Trial trial = varied(PLAIN, keys).simulate(0.5, 1, 1);
        ToDoubleFunction<Patient> score = patient -> {
            double sum = patient.event() ? marker(trial, patient, patient.time()) : 0;
            for (int start = 0; start < patient.time(); start++) {
                double x = marker(trial, patient, start);
                double rate = start < patient.switchTime() ? 1 : 0.25;
                sum -= x * rate * Math.exp(0.8 * x) * Math.min(1, patient.time() - start);
            }
            return sum;
        };
        hasMean(values(trial, Arm.CONTROL, score), 0);
    }

    @ParameterizedTest
    @CsvSource({
        "markov, crossover.early_rate=0.05",
        "rising, crossover.experimental_pi2=0.5 trial.visit_interval=1.5",
        "paper-moderate, crossover.early_rate=0.2 frailty.variance=0.5 trial.visit_interval=0.1"
    })
    void withoutAMarkerTheSteppedCourseIsTheClosedForm(String name, String changes) {
        TrialDesign design = varied(ScenarioReader.builtIn(name), changes).design();
        var random = Streams.of(1, name, 0);
        for (int i = 0; i < 300; i++) {
            Arm arm = i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL;
            double[] e = random.doubles(4).map(u -> -Math.log(u)).toArray();
            double early = arm == Arm.CONTROL ? e[3] : Patient.NEVER;
            Life.Luck luck = new Life.Luck(e[0], e[1], 0.6, random.nextDouble(), e[2], early, Patient.NEVER, 0);
            assertThat(times(new SteppedCourse(design, arm, luck, 0).life(), design.duration))
                    .containsExactly(times(new DirectCourse(design, arm, luck).life(), design.duration), within(1e-9));
        }
    }

    private static double[] times(Life life, double end) {
        return new double[] {
            Math.min(end, life.progression()), Math.min(end, life.switchTime()), Math.min(end, life.death())
        };
    }

    /** Stored studies hold results of these trials, and name the members of their sets. */
    @ParameterizedTest
    @CsvSource({"selective-switching, 1839009536", "rising, 1759522105", "complication, 88069383"})
    void earlierScenariosGiveTheSameTrials(String name, int hash) {
        assertThat(TrialWriter.csv(ScenarioReader.builtIn(name).simulate(0.6, 1, 1))
                        .hashCode())
                .isEqualTo(hash);
    }

    @ParameterizedTest
    @CsvSource({"hard, rising rising-small falling fading markov", "monitored, mediated open-label unblinding"})
    void aSetKeepsItsMembers(String set, String members) {
        assertThat(ScenarioReader.findAll(set)).map(Scenario::name).containsExactly(members.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "marker.drift=1|marker.interval is missing",
                "marker.interval=0.01|the duration divided by 1000",
                "marker.interval=1 marker.step_sd=-1|use an SD",
                "marker.interval=1 marker.drugdrift=1|drug_drift",
                "marker.interval=1 covariate.name='marker'|choose another",
                "marker.interval=1 complication.rate=1|cannot be combined",
                "crossover.offer_time=1 complication.rate=1|cannot be combined",
                "crossover.offer_time=100|between 0 and the duration",
                "crossover.offer_date=1 trial.accrual=2|from the end of accrual",
                "crossover.offer_date=1 crossover.offer_time=1|offered once"
            })
    void badKeysGetARemedy(String changes, String message) {
        assertThatThrownBy(() -> varied(PLAIN, changes))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }
}
