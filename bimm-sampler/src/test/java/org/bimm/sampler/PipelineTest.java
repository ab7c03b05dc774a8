package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.LogHazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.summary.BridgeBalance;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;
import org.bimm.stage.Bridge;
import org.bimm.stage.Imputation;
import org.bimm.stage.IntervalRule;
import org.bimm.stage.Pooling;
import org.bimm.stage.Refit;
import org.bimm.trial.Cohort;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.junit.jupiter.api.Test;

/** Replaces each stage in turn, mostly by the plain twin of the built-in one. */
class PipelineTest {
    private static final Trial USUAL = Fixtures.trial("delayed");
    private static final Trial FULL = Fixtures.trial("switch100");
    private static final int DRAWS = 1000;
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 2)
            .with(BimmSettings.DRAWS, DRAWS / 2)
            .with(BimmSettings.WARMUP, 100);

    private static double[] numbers(Estimate estimate) {
        return new double[] {estimate.logHazardRatio(), estimate.logLower(), estimate.logUpper()};
    }

    /**
     * The draws' estimates vary by less than the answer's standard error. A limit rests on a pilot of 200 of them, so that of one run errs
     * by under 1/√200 of it, and a difference of two runs by √2 times that. The tolerance is three such errors.
     */
    private static void agree(Estimate one, Estimate other) {
        assertThat(numbers(one))
                .containsExactly(numbers(other), within(3 * Math.sqrt(2.0 / 200) * other.standardError()));
    }

    @Test
    void thePlainImputationAndRefitGiveTheTunedOnesAnswer() {
        Settings few = QUICK.with(BimmSettings.DRAWS, 20).with(BimmSettings.HIDDEN_CONFOUNDING, 1.3);
        Imputation map = (switcher, random) -> Imputation.mapCensoredTimes().impute(switcher, random);
        Refit cox = (trial, settings) -> Refit.cox().fit(trial, settings);
        for (Pipeline tuned :
                List.of(Pipeline.published(), Pipeline.robust().withImputation(Imputation.mapCensoredTimes()))) {
            assertThat(numbers(tuned.withImputation(map)
                            .withRefit(cox)
                            .fit(USUAL, few)
                            .estimate()))
                    .containsExactly(numbers(tuned.fit(USUAL, few).estimate()), within(1e-6));
        }
        Imputation complete =
                (switcher, random) -> Imputation.completeCensoredTimes().impute(switcher, random);
        Pipeline plain = Pipeline.robust().withImputation(complete);
        agree(
                plain.fit(USUAL, QUICK).estimate(),
                Pipeline.robust().fit(USUAL, QUICK).estimate());
        // Any events and times may come from a user's rule, and the tuned refit must take them.
        assertThat(numbers(plain.withRefit(cox).fit(USUAL, few).estimate()))
                .containsExactly(numbers(plain.fit(USUAL, few).estimate()), within(1e-6));
    }

    @Test
    void aTabulatedNormalBridgeIsTheBuiltInOne() {
        Pipeline tabulated =
                Pipeline.robust().withBridge(Bridge.of((effect, overall) -> -2 * Math.pow(effect - overall, 2)));
        Settings settings = QUICK.with(BimmSettings.HIDDEN_CONFOUNDING, 1.5).with(Settings.EFFECT_MODIFIER, 0.8);
        for (Trial trial : List.of(USUAL, FULL)) {
            BimmFit own = tabulated.fit(trial, settings);
            BimmFit builtIn = Pipeline.robust().fit(trial, settings);
            agree(own.estimate(), builtIn.estimate());
            assertThat(own.result()
                            .output(BridgeBalance.class)
                            .orElseThrow()
                            .fit()
                            .priorWeight())
                    .isCloseTo(
                            builtIn.result()
                                    .output(BridgeBalance.class)
                                    .orElseThrow()
                                    .fit()
                                    .priorWeight(),
                            within(0.02));
            assertThat(own.posterior().acceptanceRates().get("lambda2_coefficients"))
                    .isBetween(0.8, 1.0);
        }
        assertThat(tabulated.settings()).doesNotContain(BimmSettings.BRIDGE_SD);
    }

    /** R: 2 * pt(-2, 4) is 0.1161, where a normal bridge has 0.0455. Over half of the draws are effective. */
    @Test
    void withoutStayersTheSwitchEffectHasTheBridgesOwnTails() {
        double[] effect = Pipeline.robust()
                .withBridge(Bridge.scaled(z -> -2.5 * Math.log1p(z * z / 4)))
                .fit(
                        FULL,
                        QUICK.with(BimmSettings.DRAWS, 2000)
                                .with(BimmSettings.BRIDGE_SD, 0.25)
                                .with(Settings.EFFECT_MODIFIER, 0.0))
                .draws()
                .values("switch_effect");
        assertThat(Arrays.stream(effect).filter(value -> Math.abs(value) > 0.5).count() / 4000.0)
                .isCloseTo(0.1161, within(4 * Math.sqrt(0.1161 * 0.8839 / 2000)));
    }

    @Test
    void aBridgeKeepsToItsSupportAndNeedsSome() {
        Bridge neverHarmful = Bridge.of((effect, overall) -> effect > -1 && effect < 0 ? 0 : Double.NEGATIVE_INFINITY);
        assertThat(Arrays.stream(Pipeline.robust()
                        .withBridge(neverHarmful)
                        .fit(FULL, QUICK)
                        .draws()
                        .values("switch_effect")))
                .allMatch(effect -> effect > -1 && effect < 0);
        assertThat(Pipeline.robust()
                        .withBridge(Bridge.scaled(z -> Double.NaN))
                        .fit(FULL, QUICK)
                        .result()
                        .reason())
                .get()
                .asString()
                .contains("log density is NaN");
        assertThatThrownBy(() -> Pipeline.calibrated().withBridge(Bridge.normal()))
                .hasMessageContaining("has no bridge");
    }

    /**
     * Without stayers γ jumps by 0.5 a step, while the data fix λ₂* to within 0.1. A Metropolis step for λ₂ that lagged behind γ would make
     * λ₂* several times too variable. Each SD errs by about 1/√500 of itself.
     */
    @Test
    void aBaselineThatIsSampledByMetropolisKeepsUpWithTheSwitchEffect() {
        LogHazardPrior gamma = new LogHazardPrior() {
            @Override
            public double logDensity(double[] point, double centre) {
                return Arrays.stream(point)
                        .map(log -> log - Math.exp(log - centre))
                        .sum();
            }

            @Override
            public void draw(double[] point, double centre, UniformRandomProvider random) {
                Arrays.setAll(point, j -> centre + Math.log(-Math.log(random.nextDouble())));
            }
        };
        Settings settings = QUICK.with(BimmSettings.PRIOR_SHAPE, 1.0)
                .with(BimmSettings.PIECES, 1)
                .with(BimmSettings.WARMUP, 300);
        BimmFit generic =
                Pipeline.robust().withHazards(HazardModels.of("gamma", gamma)).fit(FULL, settings);
        double conjugate =
                Stats.sd(Pipeline.robust().fit(FULL, settings).draws().values("lambda2_star[1]"));
        assertThat(Stats.sd(generic.draws().values("lambda2_star[1]")))
                .isCloseTo(conjugate, within(4 * conjugate / Math.sqrt(500)));
        assertThat(generic.posterior().acceptanceRates())
                .containsOnlyKeys("lambda2", "lambda2_level", "lambda2_coefficients");
    }

    /** The same for a user's own kernel, of which the library knows nothing: a random walk with one fixed step. */
    @Test
    void soDoesAKernelThatCanOnlyCreep() {
        HazardModel creeping = new HazardModel() {
            @Override
            public String name() {
                return "creeping";
            }

            @Override
            public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
                return new Kernel() {
                    @Override
                    public void init(double[] state) {
                        Arrays.fill(state, 0.3);
                    }

                    @Override
                    public void step(double[] state, SufficientStatistics data) {
                        Transition stay = Transition.DEATH_WITHOUT_SWITCH;
                        double rate = state[stay.index(0, 1)];
                        double shift = random.nextDouble(-0.4, 0.4);
                        double logRatio = (1 + data.events(stay)) * shift
                                - (prior.get(stay).rate() + data.exposure(stay)) * rate * Math.expm1(shift);
                        state[stay.index(0, 1)] *= Math.log(random.nextDouble()) < logRatio ? Math.exp(shift) : 1;
                    }
                };
            }
        };
        Settings settings = QUICK.with(BimmSettings.PRIOR_SHAPE, 1.0).with(BimmSettings.PIECES, 1);
        double conjugate =
                Stats.sd(Pipeline.robust().fit(FULL, settings).draws().values("lambda2_star[1]"));
        assertThat(Stats.sd(Pipeline.robust()
                        .withHazards(creeping)
                        .fit(FULL, settings)
                        .draws()
                        .values("lambda2_star[1]")))
                .isCloseTo(conjugate, within(4 * conjugate / Math.sqrt(500)));
    }

    @Test
    void anotherPoolingSetsTheIntervalAndThePosterior() {
        Pooling cautious = (estimates, variances, level) -> {
            Estimate rubin = Pooling.rubin().pool(estimates, variances, level);
            return Estimate.wald(rubin.logHazardRatio(), 1.2 * rubin.standardError(), level);
        };
        // A 95% interval with errors 1.2 times as large is Rubin's at the level of z = 1.2 · 1.96.
        Settings wider = QUICK.with(Settings.LEVEL, 1 - Stats.pValue(1.2 * Stats.criticalValue(0.95)));
        for (Pipeline pipeline : List.of(Pipeline.published(), Pipeline.robust())) {
            BimmFit fit = pipeline.withPooling(cautious).fit(USUAL, QUICK);
            double error = fit.estimate().standardError();
            assertThat(numbers(fit.estimate()))
                    .containsExactly(numbers(pipeline.fit(USUAL, wider).estimate()), within(0.005 * error));
            assertThat(Stats.quantile(Stats.sorted(fit.draws().values("log_hr_posterior")), 0.975))
                    .isCloseTo(fit.estimate().logUpper(), within(0.02 * error));
        }
    }

    @Test
    void fixedPointsOfARandomImputationCentreOnTheRootOfTheTest() {
        BimmFit fit = Pipeline.calibrated()
                .withIntervalRule(IntervalRule.FIXED_POINTS)
                .fit(FULL, QUICK);
        Estimate inverted = Pipeline.calibrated().fit(FULL, QUICK).estimate();
        assertThat(fit.estimate().logHazardRatio())
                .isCloseTo(inverted.logHazardRatio(), within(4 * inverted.standardError() / Math.sqrt(DRAWS)));
        assertThat(fit.result().warnings()).anyMatch(warning -> warning.contains("too short"));
    }

    @Test
    void theSharedShapeTakesItsOwnDrawsBack() {
        Settings settings = QUICK.with(BimmSettings.CUTS, Cuts.of(1, 2));
        BimmFit own = Pipeline.robust().fit(USUAL, settings);
        Hazards hazards = new Hazards(Cuts.of(1, 2), own.draws());
        BimmFit again = Pipeline.robust().fit(USUAL, Settings.defaults(), hazards);
        agree(again.estimate(), own.estimate());
        assertThat(again.draws().values("switch_drift"))
                .containsExactly(own.draws().values("switch_drift"), within(1e-9));
        assertThat(again.result().gradedWarnings()).noneMatch(warning -> warning.severity() == Severity.GRAVE);
        agree(Stages.of(Pipeline.robust(), USUAL, settings, Result.builder()).finish(hazards), own.estimate());
    }

    /** The supplied draws' spike lies a little off the one that is tabulated for them. */
    @Test
    void aSharpBridgeTakesItsOwnDrawsBackToo() {
        Pipeline spike = Pipeline.robust()
                .withBridge(Bridge.of((effect, overall) ->
                        Math.log(450 * Math.exp(-Math.pow((effect - overall) / 0.002, 2) / 2)
                                + 0.1 * Math.exp(-Math.pow(effect - overall, 2) / 2))));
        BimmFit own = spike.fit(USUAL, QUICK.with(BimmSettings.CUTS, Cuts.of(1, 2)));
        agree(
                spike.fit(USUAL, Settings.defaults(), new Hazards(Cuts.of(1, 2), own.draws()))
                        .estimate(),
                own.estimate());
    }

    @Test
    void stagesGoOnFromTheirOwnDrawsExactly() {
        Settings tight = QUICK.with(BimmSettings.DRAWS, 50).with(BimmSettings.BRIDGE_SD, 0.02);
        Stages stages = Stages.of(Pipeline.robust(), USUAL, tight, Result.builder());
        assertThat(stages.finish(stages.sample()))
                .isEqualTo(Pipeline.robust().fit(USUAL, tight).estimate());
    }

    /** Switchers who gain a part of the effect give an answer between that of none of it and that of all of it. */
    @Test
    void aBridgeMayShrinkToAPointWhereThereIsNoEffect() {
        Bridge fraction = Bridge.of(
                (effect, overall) -> effect / overall > 0 && effect / overall < 1 ? 0 : Double.NEGATIVE_INFINITY);
        assertThat(Pipeline.robust()
                        .withBridge(fraction)
                        .fit(FULL, QUICK)
                        .estimate()
                        .logHazardRatio())
                .isStrictlyBetween(
                        Pipeline.calibrated().fit(FULL, QUICK).estimate().logHazardRatio(),
                        Baselines.itt().estimate(FULL, QUICK).estimate().logHazardRatio());
    }

    @Test
    void aBootstrapThatLeavesOutTheBridgesUncertaintyIsWarnedOf() {
        Settings settings =
                QUICK.with(BimmSettings.DRAWS, 10).with(BimmSettings.WARMUP, 10).with(Settings.BOOTSTRAP, 20);
        assertThat(Pipeline.robust().estimate(FULL, settings).gradedWarnings())
                .anyMatch(warning ->
                        warning.severity() == Severity.GRAVE && warning.text().contains("Leave `bootstrap` out"));
    }

    @Test
    void stagesAllowForHiddenConfoundingByEveryPath() {
        Settings settings = QUICK.with(BimmSettings.HIDDEN_CONFOUNDING, 2.0);
        Stages stages = Stages.of(USUAL, settings, Result.builder());
        Hazards hazards = stages.sample();
        assertThat(stages.finish(hazards))
                .isEqualTo(Pipeline.calibrated().fit(USUAL, settings).estimate());
        assertThat(hazards.get(Transition.DEATH_WITHOUT_SWITCH, 0).hazard(0))
                .isEqualTo(hazards.draws().value("lambda2[1]", 0) / 2);
    }

    @Test
    void aFitSaysWhatItAssumes() {
        Settings few = QUICK.with(BimmSettings.DRAWS, 20);
        Trial noProgressions = Fixtures.changed(USUAL, patient -> patient.withProgression(Patient.NEVER));
        assertThat(assumptions(Pipeline.robust(), noProgressions, few))
                .contains(Assumption.HIDDEN_CONFOUNDING, Assumption.BRIDGE_SCALE);
        assertThat(assumptions(Pipeline.robust(), FULL, few))
                .contains(Assumption.EFFECT_MODIFIER)
                .doesNotContain(Assumption.HIDDEN_CONFOUNDING);
        assertThat(assumptions(Pipeline.published(), USUAL, few))
                .contains(Assumption.HIDDEN_CONFOUNDING)
                .doesNotContain(Assumption.EFFECT_MODIFIER);
    }

    @Test
    void aResampleWithoutStayersIsCountedAsAFailure() {
        Patient stayer = FULL.patients().stream()
                .filter(patient -> patient.switched() && patient.event())
                .findFirst()
                .orElseThrow();
        Trial trial =
                Fixtures.changed(FULL, patient -> patient.equals(stayer) ? patient.withSwitch(Patient.NEVER) : patient);
        Settings settings = QUICK.with(BimmSettings.DRAWS, 10)
                .with(BimmSettings.EXTERNAL, Cohort.of(new double[] {1, 2, 3}, new boolean[] {true, true, true}))
                .with(Settings.BOOTSTRAP, 20);
        assertThat(Pipeline.calibrated().estimate(trial, settings).warnings())
                .anyMatch(warning ->
                        warning.contains("resamples gave no estimate, most often because no control patient stayed"));
    }

    private static Set<Assumption> assumptions(Pipeline pipeline, Trial trial, Settings settings) {
        return pipeline.estimate(trial, settings)
                .attachment(Assumptions.class)
                .orElseThrow()
                .all();
    }
}
