package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.posterior.DefaultCuts;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BimmTest {
    private static final Trial USUAL = Fixtures.trial("switch75");
    private static final Bimm QUICK = Bimm.builder().chains(2).draws(300).build();

    /** Piece 1 of λ₂ has 9 deaths in 32.2067616 years. The tolerance is four Monte Carlo errors. */
    @Test
    void theDrawsAreFromTheConjugatePosterior() {
        double[] draws = Bimm.builder()
                .cuts(1, 2, 3, 4)
                .prior(1, 2)
                .build()
                .fit(USUAL)
                .draws()
                .values("lambda2[1]");
        assertThat(draws).hasSize(12_000);
        assertThat(Stats.mean(draws)).isCloseTo(10 / 34.2067616, within(4 * Math.sqrt(10.0 / 12_000) / 34.2067616));
    }

    @Test
    void theEstimateIsThePooledDraws() {
        BimmFit fit = QUICK.fit(USUAL);
        double[] logs = fit.draws().values("log_hr");
        assertThat(fit.estimate().logHazardRatio()).isCloseTo(Stats.mean(logs), within(1e-14));
        assertThat(fit.estimate().standardError())
                .isCloseTo(
                        Math.sqrt(Stats.mean(fit.draws().values("log_hr_variance")) + Stats.variance(logs)),
                        within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tied", "switch100", "delayed"})
    void resultsDependOnTheSeedAloneNotOnThreadsOrRowOrder(String name) {
        Trial trial = Fixtures.trial(name);
        List<Patient> shuffled = new ArrayList<>(trial.patients());
        Collections.shuffle(shuffled, new Random(1));
        Estimate one = Bimm.builder().draws(200).threads(1).build().fit(trial).estimate();
        assertThat(Bimm.builder()
                        .draws(200)
                        .threads(3)
                        .build()
                        .fit(Trial.of(shuffled))
                        .estimate())
                .isEqualTo(one);
        assertThat(Bimm.builder().draws(200).seed(2).build().fit(trial).estimate())
                .isNotEqualTo(one);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tied", "switch100", "delayed"})
    void theDefaultsDoNotDependOnTheUnitOfTime(String name) {
        Trial years = Fixtures.trial(name);
        Trial days = Fixtures.changed(
                years,
                p -> new Patient(
                        p.id(),
                        p.arm(),
                        365.25 * p.time(),
                        p.event(),
                        365.25 * p.progressionTime(),
                        365.25 * p.switchTime(),
                        365.25 * p.cutoffTime()));
        assertThat(QUICK.fit(days).estimate().logHazardRatio())
                .isCloseTo(QUICK.fit(years).estimate().logHazardRatio(), within(1e-7));
    }

    @Test
    void defaultCutsShareTheDeathsAndNeverPartTiedOnes() {
        assertThat(DefaultCuts.of(deaths(19, i -> i)).inner()).isEmpty();
        assertThat(DefaultCuts.of(deaths(30, i -> i)).inner()).containsExactly(10.5, 20.5);
        assertThat(DefaultCuts.of(deaths(100, i -> i)).inner()).containsExactly(20.5, 40.5, 60.5, 80.5);
        assertThat(DefaultCuts.of(deaths(30, i -> i <= 14 ? 1 : 2)).inner()).containsExactly(1.5);
    }

    @Test
    void withoutSwitchersItIsIntentionToTreat() {
        Estimate estimate = QUICK.fit(Fixtures.changed(USUAL, p -> p.withSwitch(Patient.NEVER)))
                .estimate();
        assertThat(new double[] {estimate.logHazardRatio(), estimate.standardError()})
                .containsExactly(new double[] {-0.52466298518, 0.13123610347}, within(1e-8));
    }

    @Test
    void switchesWithoutProgressionCountAsProgressions() {
        Trial unrecorded = Fixtures.changed(USUAL, p -> p.switched() ? p.withProgression(Patient.NEVER) : p);
        assertThat(QUICK.fit(unrecorded).estimate()).isEqualTo(QUICK.fit(USUAL).estimate());
    }

    @Test
    void weakDataAndOddSettingsAreWarnedOf() {
        assertThat(QUICK.fit(USUAL).result().warnings()).isEmpty();
        assertThat(warnings(QUICK, Fixtures.trial("switch100"))).contains("pi2 = 1");
        assertThat(warnings(Bimm.builder().draws(50).cuts(1, 50).build(), USUAL))
                .contains("The cut at 50 is beyond");
        assertThat(warnings(Bimm.builder().draws(50).prior(1, 700).build(), USUAL))
                .contains("unit of time");
        Trial fewStayers = Fixtures.changed(
                USUAL, p -> p.progressed() && p.time() - p.crossoverTime() > 0.5 ? p.withSwitch(p.crossoverTime()) : p);
        assertThat(warnings(Bimm.builder().draws(50).cuts(0.5).prior(1, 2).build(), fewStayers))
                .contains("progressed and did not switch", "of the imputed time");
    }

    @Test
    void dataWithoutAnAnswerGiveAReason() {
        BimmFit fit = QUICK.fit(Fixtures.changed(
                USUAL, p -> p.arm() == Arm.CONTROL ? p : Patient.of(p.id(), p.arm(), p.time() + 1000, p.event())));
        assertThat(fit.result().reason().orElseThrow()).contains("monotone");
        assertThatThrownBy(fit::estimate).isInstanceOf(NotEstimableException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delayed", "switch100"})
    void adjustingBothArmsTreatsThemAlike(String name) {
        Trial trial = Fixtures.trial(name);
        Trial swapped = Fixtures.changed(
                trial,
                p -> new Patient(
                        p.id(),
                        p.arm() == Arm.CONTROL ? Arm.EXPERIMENTAL : Arm.CONTROL,
                        p.time(),
                        p.event(),
                        p.progressionTime(),
                        p.switchTime(),
                        p.cutoffTime()));
        Bimm both = Bimm.builder().draws(500).set(Settings.ADJUST, Adjust.BOTH).build();
        Result straight = both.fit(trial).result();
        assertThat(both.fit(swapped).estimate().logHazardRatio())
                .isCloseTo(-straight.estimate().logHazardRatio(), within(4 * Math.sqrt(2) * straight.number("mcse")));
    }

    @Test
    void covariatesAndStrataReachTheRefit() {
        Trial trial = Trial.of(
                Fixtures.changed(USUAL, p -> p.withSwitch(Patient.NEVER)).patients(),
                List.of(
                        Covariate.numeric(
                                "z",
                                IntStream.range(0, 400).mapToDouble(Math::sin).toArray()),
                        Covariate.numeric(
                                "s",
                                IntStream.range(0, 400).mapToDouble(i -> i % 3).toArray())));
        Settings stratified = Settings.defaults().with(BimmSettings.DRAWS, 5).with(Settings.STRATA, List.of("s"));
        for (Settings settings : List.of(stratified, stratified.with(Settings.COVARIATES, List.of("z")))) {
            assertThat(Bimm.published().estimate(trial, settings).estimate().logHazardRatio())
                    .isCloseTo(
                            Baselines.itt().estimate(trial, settings).estimate().logHazardRatio(), within(1e-9));
        }
    }

    @Test
    void thePooledCurveLiesBelowTheObservedOneWithMoreUncertainty() {
        AdjustedSurvival pooled =
                QUICK.fit(USUAL).result().attachment(AdjustedSurvival.class).orElseThrow();
        AdjustedSurvival observed = Baselines.itt()
                .estimate(USUAL, Settings.defaults())
                .attachment(AdjustedSurvival.class)
                .orElseThrow();
        assertThat(pooled.control().restrictedMean())
                .isLessThan(observed.control().restrictedMean());
        assertThat(pooled.experimental().restrictedMean())
                .isEqualTo(observed.experimental().restrictedMean());
        assertThat(pooled.restrictedMeanDifferenceError()).isGreaterThan(observed.restrictedMeanDifferenceError());
    }

    @Test
    void aVastWarmupIsRefusedUnlessTheDrawsAreExactAndNeedNone() {
        Bimm.Builder vast = Bimm.builder().chains(2).draws(10).set(BimmSettings.WARMUP, 2_000_000_000);
        assertThat(vast.build().fit(USUAL).result().isEstimable()).isTrue();
        assertThatThrownBy(() -> vast.robust().build().fit(USUAL)).hasMessageContaining("shorter `warmup`");
    }

    private static String warnings(Bimm bimm, Trial trial) {
        return String.join(" ", bimm.fit(trial).result().warnings());
    }

    private static List<Patient> deaths(int count, IntToDoubleFunction after) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> Patient.of("p" + i, Arm.CONTROL, 1 + after.applyAsDouble(i), true)
                        .withProgression(1))
                .toList();
    }
}
