package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bimm.Execution;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.simulate.ScenarioReader;
import org.bimm.study.Measure;
import org.bimm.study.Performance;
import org.bimm.study.Study;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CalibratedTest {
    private static final Trial ALL_SWITCH = Fixtures.trial("switch100");
    private static final Settings QUICK =
            Settings.defaults().with(BimmSettings.CHAINS, 2).with(BimmSettings.DRAWS, 300);

    static List<HazardModel> models() {
        return HazardModels.all();
    }

    /** R's coxph gives −0.20687224625 with a standard error of 0.12943577479 for the trial as observed. */
    @Test
    void whenAllSwitchTheTestOfNoEffectIsThatOfIntentionToTreat() {
        assertThat(Bimm.calibrated().estimate(ALL_SWITCH, QUICK).estimate().pValue())
                .isCloseTo(Stats.pValue(0.20687224625 / 0.12943577479), within(1e-8));
        Estimate unadjusted = Bimm.calibrated()
                .estimate(ALL_SWITCH, QUICK.with(Settings.EFFECT_MODIFIER, 0.0))
                .estimate();
        assertThat(new double[] {unadjusted.logHazardRatio(), unadjusted.standardError()})
                .containsExactly(new double[] {-0.20687224625, 0.12943577479}, within(5e-4 * 0.13));
    }

    /** Control patients who all switch at once were treated just as the others were, so the trial says next to nothing. */
    @Test
    void anIntervalWithoutALimitSaysSo() {
        List<Patient> patients = new ArrayList<>();
        for (int i = 1; i <= 40; i++) {
            double time = -Math.log(i / 41.0);
            patients.add(Patient.of("e" + i, Arm.EXPERIMENTAL, time, true));
            patients.add(Patient.of("c" + i, Arm.CONTROL, time, true).withSwitch(1e-6));
        }
        Result result = Bimm.calibrated().estimate(Trial.of(patients), QUICK);
        assertThat(result.estimate().logUpper() - result.estimate().logLower()).isInfinite();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("unbounded"));
    }

    /** In the small trial z hovers about −1.96, and seeds give upper limits from 1.03 to none. */
    @Test
    void aLimitThatNoiseCouldMoveFarSaysSo() {
        Trial small =
                ScenarioReader.builtIn("rising").with("trial.patients", "60").simulate(1, 1, 24);

        assertThat(LongStream.rangeClosed(1, 10)
                        .mapToObj(seed -> String.join(
                                " ",
                                Bimm.calibrated()
                                        .estimate(small, QUICK.with(Settings.SEED, seed))
                                        .warnings())))
                .allMatch(warnings -> warnings.contains("ill determined") || warnings.contains("is unbounded"))
                .anyMatch(warnings -> warnings.contains("ill determined"));
        assertThat(Bimm.calibrated().estimate(ALL_SWITCH, QUICK).warnings())
                .noneMatch(warning -> warning.contains("ill determined"));
    }

    @Test
    void completedTimesKeepEachPatientsOwnCensoring() {
        AdjustedData data = Bimm.calibrated()
                .estimate(Fixtures.trial("delayed"), QUICK)
                .attachment(AdjustedData.class)
                .orElseThrow();
        List<AdjustedData.Row> censored = IntStream.range(0, data.size())
                .mapToObj(data::row)
                .filter(row -> row.patient().switched() && !row.patient().event())
                .toList();
        assertThat(censored)
                .allMatch(row -> row.event()
                        ? row.stop() < row.patient().time()
                        : row.stop() == row.patient().time())
                .anyMatch(AdjustedData.Row::event);
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyModelIsFreeOfThreadsAndOfTheUnitOfItsCovariates(HazardModel model) {
        Trial trial = ScenarioReader.builtIn("selective-switching").simulate(0.5, 1, 1);
        Trial rescaled = Trial.of(
                trial.patients(),
                List.of(Covariate.numeric(
                        "risk",
                        IntStream.range(0, 400)
                                .mapToDouble(
                                        row -> 1024 * trial.covariate("risk").value(row))
                                .toArray())));
        Settings settings = QUICK.with(BimmSettings.MODEL, model).with(Settings.SWITCH_COVARIATES, List.of("risk"));
        assertThat(Bimm.calibrated()
                        .estimate(rescaled, settings.withExecution(Execution.onThreads(3)))
                        .estimate())
                .isEqualTo(Bimm.calibrated()
                        .estimate(trial, settings.withExecution(Execution.serial()))
                        .estimate());
    }

    /** Bounds are four Monte Carlo errors of each study. */
    @Test
    void intervalsCoverWhereThePublishedOnesDoNot() {
        List<Performance> rows = study("no-effect", 1, QUICK);
        assertThat(rows.get(0).coverage().value())
                .isLessThan(0.95 - 4 * rows.get(0).coverage().error());
        assertThat(rows.get(1).coverage().value()).isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / 300)));
    }

    @Test
    void covariatesRemoveTheBiasOfSelectiveSwitching() {
        Measure without = study("selective-switching", 0.5, QUICK).get(1).logBias();
        Measure with = study("selective-switching", 0.5, QUICK.with(Settings.SWITCH_COVARIATES, List.of("risk")))
                .get(1)
                .logBias();
        assertThat(without.value()).isLessThan(-4 * without.error());
        assertThat(with.value()).isCloseTo(0, within(4 * with.error()));
    }

    private static List<Performance> study(String scenario, double pi2, Settings settings) {
        return Study.of(
                        List.of(ScenarioReader.builtIn(scenario).withPi2(List.of(pi2))),
                        List.of(Bimm.published(), Bimm.calibrated()),
                        settings.with(BimmSettings.CHAINS, 1)
                                .with(BimmSettings.DRAWS, 50)
                                .with(BimmSettings.WARMUP, 30),
                        300)
                .run()
                .performance();
    }
}
