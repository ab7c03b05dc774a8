package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Streams;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.sampler.internal.summary.BridgeBalance;
import org.bimm.sampler.internal.summary.Mediation;
import org.bimm.stage.Imputation;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Trials in which the drug works only by improving a confounder that is measured every half unit of time. */
class ConfounderPathsTest {
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 40)
            .with(BimmSettings.WARMUP, 10)
            .with(Settings.SWITCH_COVARIATES, List.of("x"));

    private enum Kind {
        NUMBER,
        FLAG,
        CATEGORY
    }

    /** Everyone progresses at time 1. Of each arm, this share then switch half a unit later, the sicker more often. */
    private static Trial trial(Kind kind, int size, double controlUptake, double experimentalUptake) {
        List<Patient> patients = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Random random = new Random(Streams.seed(1, "patient", i));
            boolean control = i % 2 == 0;
            double x = kind == Kind.NUMBER ? random.nextGaussian() / 2 : 0;
            double left = -Math.log(random.nextDouble());
            double offer = random.nextDouble();
            double switchTime = Patient.NEVER;
            double death = Patient.NEVER;
            for (double t = 0; t < 7 && death == Patient.NEVER; t += 0.5) {
                boolean treated = control == (switchTime < t);
                x = t <= 1 ? x : next(kind, x, treated, random);
                switchTime = t == 1.5 && offer < (control ? controlUptake : experimentalUptake) * (x > 0 ? 1.1 : 0.9)
                        ? t
                        : switchTime;
                ids.add("p" + i);
                starts.add(t);
                values.add(x);
                double rate = t < 1 ? 0 : 0.1 * Math.exp(x);
                death = left < rate / 2 ? t + left / rate : Patient.NEVER;
                left -= rate / 2;
            }
            patients.add(new Patient(
                    "p" + i,
                    control ? Arm.CONTROL : Arm.EXPERIMENTAL,
                    Math.min(7, death),
                    death < 7,
                    1,
                    switchTime,
                    7));
        }
        Covariate x = kind == Kind.CATEGORY
                ? Covariate.categorical(
                        "x", values.stream().map(value -> "grade " + value).toList())
                : Covariate.numeric(
                        "x", values.stream().mapToDouble(Double::doubleValue).toArray());
        return Trial.of(patients)
                .withVisits(Visits.of(
                        ids, starts.stream().mapToDouble(Double::doubleValue).toArray(), List.of(x)));
    }

    private static double next(Kind kind, double x, boolean treated, Random random) {
        boolean worsens = random.nextDouble() < (treated ? 0.04 : 0.3);
        return switch (kind) {
            case NUMBER -> x + (treated ? 0 : 0.2) + random.nextGaussian() / 5;
            case FLAG -> worsens ? 1.5 : x;
            case CATEGORY -> worsens ? Math.min(2, x + 1) : x;
        };
    }

    /** The truth is the estimate from the same patients without switching, so three of the method's standard errors are ample. */
    @ParameterizedTest
    @EnumSource(Kind.class)
    void aBenefitThroughTheConfounderIsRemoved(Kind kind) {
        double truth = Baselines.itt()
                .estimate(trial(kind, 3000, 0, 0), QUICK)
                .estimate()
                .logHazardRatio();
        Trial trial = trial(kind, 3000, 0.75, 0);
        BimmFit fit = Pipeline.robust().fit(trial, QUICK);
        double tolerance = 3 * fit.estimate().standardError();
        assertThat(fit.estimate().logHazardRatio()).isCloseTo(truth, within(tolerance));
        assertThat(Pipeline.robust()
                        .fit(trial, QUICK.with(BimmSettings.OBSERVED_CONFOUNDERS, true))
                        .estimate()
                        .logHazardRatio())
                .isGreaterThan(truth + tolerance);
        assertThat(fit.result().output(Mediation.class).orElseThrow().mediated())
                .isLessThan(-0.3);
    }

    @Test
    void soIsItsLossByExperimentalPatientsWhoSwitch() {
        double truth = Baselines.itt()
                .estimate(trial(Kind.NUMBER, 2000, 0, 0), QUICK)
                .estimate()
                .logHazardRatio();
        Estimate both = Pipeline.robust()
                .fit(trial(Kind.NUMBER, 2000, 0.5, 0.5), QUICK.with(Settings.ADJUST, Adjust.BOTH))
                .estimate();
        assertThat(both.logHazardRatio()).isCloseTo(truth, within(3 * both.standardError()));
    }

    /** Each estimate is a mean of 200 imputations, whose spread is less than its standard error. */
    @Test
    void thePlainImputationFollowsThePathsToo() {
        Trial trial = trial(Kind.NUMBER, 200, 0.6, 0);
        Settings settings = QUICK.with(BimmSettings.DRAWS, 200).with(BimmSettings.BRIDGE_SD, Double.POSITIVE_INFINITY);
        Estimate tuned = Pipeline.robust().fit(trial, settings).estimate();
        Imputation plain =
                (switcher, random) -> Imputation.completeCensoredTimes().impute(switcher, random);
        assertThat(Pipeline.robust()
                        .withImputation(plain)
                        .fit(trial, settings)
                        .estimate()
                        .logHazardRatio())
                .isCloseTo(tuned.logHazardRatio(), within(3 * Math.sqrt(2.0 / 200) * tuned.standardError()));
    }

    /** The baseline is 1 up to time 2 and then 3. From time 1 the risk is 2, and from time 4 it is a half. */
    @Test
    void aPathSpendsItsHazardAsWorkedOnPaper() {
        PiecewiseHazard baseline = PiecewiseHazard.of(Cuts.of(2), 1, 3);
        RiskPath path = new RiskPath();
        path.add(1, 2);
        path.add(4, 0.5);
        assertThat(path.cumulative(baseline, 6)).isEqualTo(2 + 12 + 3);
        assertThat(path.reach(baseline, 17)).isEqualTo(6);
        assertThat(path.reach(baseline, 8)).isEqualTo(3);
        assertThat(path.times(baseline).rates()).containsExactly(2, 6, 1.5);
    }

    /** The logistic model of switching is left out, since the visits are its periods. */
    @Property(seed = "1", tries = 3)
    void noMethodChangesWhenAVisitIsRepeated(@ForAll long seed) {
        Trial trial = trial(Kind.NUMBER, 120, 0.6, 0);
        Random random = new Random(seed);
        List<String> ids = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        for (Patient patient : trial.patients()) {
            for (int row : trial.visits().rows(patient.id())) {
                for (double later = 0; later < 0.5; later += 0.1 + random.nextDouble()) {
                    ids.add(patient.id());
                    rows.add(new double[] {
                        trial.visits().start(row) + later,
                        trial.visits().covariates().get(0).value(row)
                    });
                }
            }
        }
        Trial repeated = trial.withVisits(Visits.of(
                ids,
                rows.stream().mapToDouble(row -> row[0]).toArray(),
                List.of(Covariate.numeric(
                        "x", rows.stream().mapToDouble(row -> row[1]).toArray()))));
        Settings settings = QUICK.with(Settings.BOOTSTRAP, 0)
                .with(BimmSettings.EXTERNAL, Cohort.of(new double[] {1, 2, 4}, new boolean[] {true, true, true}))
                .with(BimmSettings.BORROW, 1.0);
        for (Estimator method : Stream.concat(
                        Baselines.all().stream(), Stream.of(Bimm.published(), Bimm.calibrated(), Bimm.robust()))
                .toList()) {
            Result once = method.estimate(trial, settings);
            Result twice = method.estimate(repeated, settings);
            assertThat(twice.reason()).as(method.name()).isEqualTo(once.reason());
            if (once.isEstimable()) {
                assertThat(twice.estimate().logHazardRatio())
                        .as(method.name())
                        .isCloseTo(once.estimate().logHazardRatio(), within(1e-6));
            }
        }
    }

    @Test
    void eachArmMayHaveItsOwnBridge() {
        Trial trial = trial(Kind.FLAG, 200, 0.5, 0.5);
        Settings settings = QUICK.with(BimmSettings.BRIDGE_SD, 0.3)
                .with(BimmSettings.ARM_BRIDGE_SDS, Map.of(Arm.EXPERIMENTAL, Double.POSITIVE_INFINITY));
        assertThat(Pipeline.robust().estimate(trial, settings.with(Settings.ADJUST, Adjust.BOTH)).outputs().stream()
                        .filter(BridgeBalance.class::isInstance)
                        .map(output -> ((BridgeBalance) output).fit().priorSd()))
                .containsExactly(0.3, 2.0);
        assertThatThrownBy(() -> Pipeline.robust().estimate(trial, settings)).hasMessageContaining("`adjust both`");
    }

    /** The second confounder is a constant of each patient's, but for one change. It is noise, so it must not bring back the observed paths. */
    @Test
    void aConfounderThatSeldomChangesLeavesTheOthersImputed() {
        Trial trial = trial(Kind.NUMBER, 300, 0.6, 0);
        Covariate x = trial.visits().covariate("x").orElseThrow();
        List<String> ids = new ArrayList<>();
        double[] starts = new double[x.size()];
        double[] values = new double[x.size()];
        double[] weights = new double[x.size()];
        for (int i = 0; i < trial.size(); i++) {
            int[] rows = trial.visits().rows("p" + i);
            for (int k = 0; k < rows.length; k++) {
                starts[ids.size()] = k / 2.0;
                values[ids.size()] = x.value(rows[k]);
                weights[ids.size()] = 60 + i % 17 + (i < 10 && k > 4 ? 1 : 0);
                ids.add("p" + i);
            }
        }
        Result result = Pipeline.robust()
                .estimate(
                        trial.withVisits(Visits.of(
                                ids,
                                starts,
                                List.of(Covariate.numeric("x", values), Covariate.numeric("weight", weights)))),
                        QUICK.with(Settings.SWITCH_COVARIATES, List.of("weight", "x")));

        Mediation mediation = result.output(Mediation.class).orElseThrow();
        assertThat(mediation.confounders()).containsExactly("x");
        assertThat(mediation.unseen()).isEmpty();
        assertThat(mediation.mediated()).isLessThan(-2 * mediation.mediatedSd());
        assertThat(result.warnings()).anyMatch(text -> text.contains("weight") && text.contains("too seldom"));
    }

    @Test
    void theEffectIsNotSplitWhereVisitsStopAtTheSwitch() {
        Trial trial = trial(Kind.NUMBER, 300, 0.6, 0);
        Covariate x = trial.visits().covariate("x").orElseThrow();
        List<String> ids = new ArrayList<>();
        DoubleStream.Builder starts = DoubleStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        for (Patient patient : trial.patients()) {
            int[] rows = trial.visits().rows(patient.id());
            for (int k = 0; k < rows.length && k / 2.0 <= patient.switchTime(); k++) {
                ids.add(patient.id());
                starts.add(k / 2.0);
                values.add(x.value(rows[k]));
            }
        }
        Visits stopped = Visits.of(
                ids,
                starts.build().toArray(),
                List.of(Covariate.numeric("x", values.build().toArray())));

        assertThat(Pipeline.robust()
                        .estimate(trial.withVisits(stopped), QUICK)
                        .output(Mediation.class)
                        .orElseThrow()
                        .findings())
                .singleElement()
                .asString()
                .contains("cannot say how much");
    }
}
