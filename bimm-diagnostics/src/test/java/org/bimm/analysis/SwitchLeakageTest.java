package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.SwitchLeakage;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.bimm.warning.Severity;
import org.junit.jupiter.api.Test;

/** A column that records the switch is named, and a real confounder is not. */
class SwitchLeakageTest {
    private static final Twins TWINS = new Twins(3, 0.75, 0.15, 1, 0, 0, true, false, 1);
    private static final Trial TRIAL = TWINS.trial();

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void everyMethodThatTakesConfoundersNamesIt() {
        Trial trial = categories(patient -> patient.switched() ? random.nextBoolean() ? "A" : "B" : "none");
        Settings settings =
                TWINS.settings().with(Settings.SWITCH_COVARIATES, List.of("c")).with(Settings.BOOTSTRAP, 0);
        List<Estimator> methods = Catalogue.builtIn().methods().stream()
                .filter(method -> method.settings().contains(Settings.SWITCH_COVARIATES))
                .toList();
        assertThat(methods).extracting(Estimator::name).contains("bimm", "bimm-robust", "ipcw", "tsaft");
        for (Estimator method : methods) {
            assertThat(method.estimate(trial, settings).gradedWarnings())
                    .as(method.name())
                    .anyMatch(warning -> warning.severity() == Severity.GRAVE
                            && warning.text().contains("\"c\" gives away"));
        }
    }

    @Test
    void findsItInAnyCodingAtBaseline() {
        assertThat(List.of(
                        numbers(patient -> patient.switched() ? 1 : 0),
                        numbers(patient -> patient.switched() ? patient.switchTime() : 999),
                        numbers(patient -> patient.switched() ? random.nextGaussian() : 0),
                        numbers(patient -> 2 * random.nextInt(3) + (patient.switched() ? 1 : 0)),
                        numbers(patient -> patient.switched() != (random.nextDouble() < 0.03) ? 1 : 0),
                        categories(patient -> patient.switched() && random.nextDouble() < 0.7 ? "A" : "unknown")))
                .allMatch(SwitchLeakageTest::isNamed);
    }

    @Test
    void findsItInTheVisits() {
        assertThat(List.of(
                        visits((patient, time) -> time >= patient.switchTime() ? 1 : 0),
                        visits((patient, time) -> Math.max(0, time - patient.switchTime())),
                        visits((patient, time) -> patient.switched() ? 1 : 0)))
                .allMatch(SwitchLeakageTest::isNamed);
    }

    @Test
    void leavesRealConfoundersAlone() {
        assertThat(List.of(
                        numbers(patient -> random.nextGaussian() + (patient.switched() ? 1.5 : 0)),
                        // Nobody who is too sick switches, but many of the others do not either.
                        numbers(patient -> !patient.switched() && random.nextBoolean() ? 1 : 0),
                        categories(patient -> "site " + random.nextInt(100)),
                        visits((patient, time) -> time),
                        visits((patient, time) -> time >= patient.progressionTime() ? 1 : 0),
                        // The drug moves this one far beyond the stayers' values, but only in time.
                        visits((patient, time) ->
                                random.nextGaussian() - 4 * Math.max(0, time - patient.switchTime()))))
                .noneMatch(SwitchLeakageTest::isNamed);
    }

    private static boolean isNamed(Trial trial) {
        return SwitchLeakage.warning(trial, Arm.CONTROL, "c").isPresent();
    }

    private static Trial numbers(ToDoubleFunction<Patient> value) {
        double[] values = TRIAL.patients().stream().mapToDouble(value).toArray();
        return Trial.of(TRIAL.patients(), List.of(Covariate.numeric("c", values)));
    }

    private static Trial categories(Function<Patient, String> label) {
        List<String> labels = TRIAL.patients().stream().map(label).toList();
        return Trial.of(TRIAL.patients(), List.of(Covariate.categorical("c", labels)));
    }

    private static Trial visits(ToDoubleBiFunction<Patient, Double> value) {
        List<String> ids = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        for (Patient patient : TRIAL.patients()) {
            for (double time = 0; time < patient.time(); time += 0.25) {
                ids.add(patient.id());
                starts.add(time);
                values.add(value.applyAsDouble(patient, time));
            }
        }
        return TRIAL.withVisits(Visits.of(ids, array(starts), List.of(Covariate.numeric("c", array(values)))));
    }

    private static double[] array(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
