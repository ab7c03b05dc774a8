package org.bimm.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.Reference;
import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.baseline.internal.weighting.DeathTimes;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** R's answers: the chances from glm with a factor for the moment, basehaz for the numerator, survSplit and a robust coxph. */
class IpcwTest {
    private static final Settings PLAIN = Settings.defaults();
    private static final Trial DELAYED = Trial.of(
            Reference.trial("delayed").patients(),
            List.of(
                    Covariate.numeric(
                            "x",
                            IntStream.rangeClosed(1, 390).mapToDouble(Math::sin).toArray()),
                    Covariate.numeric(
                            "site",
                            IntStream.rangeClosed(1, 390)
                                    .mapToDouble(i -> i % 100)
                                    .toArray())));

    @Test
    void afterAWaitTheWeightsRunOnTheClockSinceProgression() {
        assertMatches(DELAYED, PLAIN, -0.552715173280, 0.181372874383);
        assertMatches(DELAYED, PLAIN.with(Settings.SWITCH_COVARIATES, List.of("x")), -0.560347638993, 0.169349190533);
    }

    @Test
    void switchesAtProgressionAreOneProbability() {
        assertMatches(Reference.trial("switch75"), PLAIN, -0.63801216533, 0.15564962783);
    }

    @Test
    void theCoxModelKeepsItsNumbersAndWarnsOfItsClock() {
        Settings cox = PLAIN.with(BaselineSettings.SWITCH_MODEL, SwitchModel.COX);
        assertMatches(DELAYED, cox, -0.64006103233, 0.22862424560);
        assertThat(Baselines.ipcw().estimate(DELAYED, cox).warnings()).anyMatch(text -> text.contains("since entry"));
    }

    /** By patient, R's error is 0.1625. */
    @Test
    void withSmallStrataTheErrorIsRobustByStratum() {
        assertMatches(DELAYED, PLAIN.with(Settings.STRATA, List.of("site")), -0.571810390254, 0.174795226543);
    }

    @Test
    void outcomeCovariatesLeaveTheCurvesAsTheyWere() {
        Settings confounded = PLAIN.with(Settings.SWITCH_COVARIATES, List.of("x"));
        Function<Settings, SurvivalCurve> control = settings -> Baselines.ipcw()
                .estimate(Reference.trial("confounded_curves"), settings)
                .attachment(AdjustedSurvival.class)
                .orElseThrow()
                .control();
        SurvivalCurve adjusted = control.apply(confounded.with(Settings.COVARIATES, List.of("x")));
        assertThat(adjusted.restrictedMean())
                .isEqualTo(control.apply(confounded).restrictedMean());
        assertThat(adjusted.median()).isEqualTo(control.apply(confounded).median());
    }

    /** One of four switches at time 1, before progression. Then one of two switches a day after progression. */
    @Test
    void eachStateHasItsOwnClock() {
        Trial trial = Trial.of(List.of(
                Patient.of("a", Arm.CONTROL, 9, true).withSwitch(1).withProgression(2),
                Patient.of("b", Arm.CONTROL, 9, true).withProgression(2).withSwitch(3),
                Patient.of("c", Arm.CONTROL, 9, true).withProgression(5),
                Patient.of("d", Arm.CONTROL, 9, true),
                Patient.of("e", Arm.EXPERIMENTAL, 9, true)));
        SwitchingModel model = SwitchingModel.byState(trial, new int[] {0, 1, 2, 3}, List.of(), "it", warning -> {});
        assertThat(DoubleStream.of(1, 1.5, 6, 6.5)
                        .map(model.hazardOf(2))
                        .map(h -> Math.exp(-h))
                        .toArray())
                .containsExactly(new double[] {1, 0.75, 0.75, 0.375}, within(1e-12));
        assertThat(Math.exp(-model.hazardOf(3).applyAsDouble(9))).isCloseTo(0.75, within(1e-12));
    }

    /** At a visit one day after progression, 1 of 4 well patients switches, and 3 of 4 who are ill from that visit on. */
    @Test
    void aConfounderCountsFromTheVisitThatRecordsIt() {
        List<Patient> patients = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        double[] start = new double[18];
        double[] ill = new double[18];
        for (int i = 0; i < 9; i++) {
            Patient patient = Patient.of("p" + i, i < 8 ? Arm.CONTROL : Arm.EXPERIMENTAL, 20, true)
                    .withProgression(i + 1);
            patients.add(i == 0 || (i > 4 && i < 8) ? patient.withSwitch(i + 2) : patient);
            ids.addAll(List.of(patient.id(), patient.id()));
            start[2 * i + 1] = i + 2;
            ill[2 * i + 1] = i < 4 ? 0 : 1;
        }
        Trial trial = Trial.of(patients).withVisits(Visits.of(ids, start, List.of(Covariate.numeric("ill", ill))));
        SwitchingModel model =
                SwitchingModel.byState(trial, IntStream.range(0, 8).toArray(), List.of("ill"), "it", warning -> {});
        assertThat(Math.exp(-model.hazardOf(1).applyAsDouble(20))).isCloseTo(0.75, within(1e-8));
        assertThat(Math.exp(-model.hazardOf(4).applyAsDouble(20))).isCloseTo(0.25, within(1e-8));
    }

    @Test
    void positivityFailsWhereAllWhoOutliveTheWaitSwitchThoughPi2IsBelowOne() {
        Trial trial = Reference.changed(
                DELAYED,
                p -> p.arm() == Arm.CONTROL && p.progressionTime() + 0.3 < p.time()
                        ? p.withSwitch(p.progressionTime() + 0.3)
                        : p.withSwitch(Patient.NEVER));
        assertThat(trial.summary(Arm.CONTROL).pi2()).isLessThan(0.99);
        for (Estimator method : List.of(Baselines.ipcw(), Baselines.ipcwPaper())) {
            assertThat(method.estimate(trial, PLAIN).warnings().get(0)).startsWith("Positivity fails");
            assertThat(method.estimate(DELAYED, PLAIN).warnings()).noneMatch(text -> text.contains("Positivity"));
        }
    }

    /** The Monte Carlo error of the mean of 1,000 resamples is 0.03 of their SD, and that of a limit is 0.085. */
    @ParameterizedTest
    @EnumSource(SwitchModel.class)
    void aResampleWithFewerUpdatesOfItsWeightsAgreesWithAWholeFit(SwitchModel model) {
        Settings settings = PLAIN.with(BaselineSettings.SWITCH_MODEL, model);
        assertResamplesAgree(DELAYED, settings.with(Settings.SWITCH_COVARIATES, List.of("x")));
        assertResamplesAgree(Reference.trial("tied"), settings);
    }

    /** One dies at 0, two at 1, one at 2 and one at 4. A weight that is linear in the number of the time has its exact mean. */
    @Test
    void aRowsWeightIsItsMeanOverTheDeathsInIt() {
        DeathTimes deaths = new DeathTimes(new double[] {0, 1, 1, 2, 4});
        DoubleUnaryOperator steps = time -> time > 2 ? 7 : time > 1 ? 4 : 1;

        assertThat(deaths.mean(steps, 0, 2)).isCloseTo((1 + 1 + 4) / 3.0, within(1e-12));
        assertThat(deaths.mean(steps, 0, 5)).isCloseTo((1 + 1 + 4 + 7) / 4.0, within(1e-12));
        assertThat(deaths.mean(steps, 1, 1.5)).isEqualTo(4);
        assertThat(deaths.mean(time -> time, AdjustedData.FROM_ENTRY, 1)).isCloseTo(2 / 3.0, within(1e-12));
    }

    private static void assertResamplesAgree(Trial trial, Settings settings) {
        for (Estimator method : List.of(Baselines.ipcw(), Baselines.msm())) {
            double[] misses = new double[20];
            for (int i = 0; i < misses.length; i++) {
                Trial resample = trial.sorted().resample(Streams.of(1, "resample", i));
                Estimate whole = method.compute(resample, settings, Result.builder());
                misses[i] =
                        (method.computeResample(resample, settings) - whole.logHazardRatio()) / whole.standardError();
            }
            assertThat(Stats.mean(misses)).isCloseTo(0, within(0.03 / 2));
            assertThat(Stats.sd(misses)).isLessThan(0.085 / 2);
        }
    }

    private static void assertMatches(Trial trial, Settings settings, double logHazardRatio, double error) {
        Estimate estimate = Baselines.ipcw().estimate(trial, settings).estimate();
        assertThat(new double[] {estimate.logHazardRatio(), estimate.standardError()})
                .containsExactly(new double[] {logHazardRatio, error}, within(1e-8));
    }
}
