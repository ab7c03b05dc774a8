package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.Prior;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriorCheckTest {
    private static final Path TRIALS = Path.of("../bimm-core/src/test/resources/reference/trials");
    private static final Trial USUAL = TrialReader.read(TRIALS.resolve("switch75.csv"));
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;
    private static final Settings FEW = Settings.defaults()
            .with(BimmSettings.CHAINS, 2)
            .with(BimmSettings.DRAWS, 500)
            .with(BimmSettings.CUTS, Cuts.of());
    private static final Settings GIVEN = FEW.with(BimmSettings.PRIOR, new GammaPrior(1, 2));

    private static PriorCheck.Implied control(Estimator method, Trial trial, Settings settings) {
        return PriorCheck.of(trial, List.of(method), settings)
                .drawn()
                .get(0)
                .arms()
                .get(0);
    }

    private static void hasMean(double[] draws, double mean) {
        assertThat(Stats.mean(draws)).isCloseTo(mean, within(4 * Stats.sd(draws) / Math.sqrt(draws.length)));
    }

    /** Takes the true distribution function at an estimate of a quantile from 1,000 draws. */
    private static void isQuantile(double below, double probability) {
        assertThat(below).isCloseTo(probability, within(4 * Math.sqrt(probability * (1 - probability) / 1000)));
    }

    @Test
    void anExponentialPriorHasTheCurvesAndPValueWorkedOnPaper() {
        PriorCheck.Implied arm = control(Pipeline.published(), USUAL, GIVEN);
        PriorCurve.Point point = arm.curves().get(0).points().get(10);
        PriorHazard hazard = arm.hazards().get(0);

        // P(exp(−λt) < s) = s^(2/t), and the number of events is geometric.
        isQuantile(Math.pow(point.lower(), 2 / point.time()), 0.025);
        isQuantile(Math.pow(point.median(), 2 / point.time()), 0.5);
        isQuantile(Math.pow(point.upper(), 2 / point.time()), 0.975);
        isQuantile(1 - Math.exp(-2 * hazard.pieces().get(0).median()), 0.5);
        double exposure = hazard.overall().exposure();
        isQuantile(
                hazard.pValue() / 2,
                1 - Math.pow(exposure / (2 + exposure), hazard.overall().events() + 1));
    }

    @Test
    void overallSurvivalIsThatOfTheThreeStates() {
        // With all three rates at 1, the hazard of death is 1 in both states. Each rate's SD is 0.001.
        PriorCheck check = PriorCheck.of(
                USUAL, List.of(Pipeline.published()), FEW.with(BimmSettings.PRIOR, new GammaPrior(1e6, 1e6)));

        assertThat(check.drawn().get(0).arms().get(0).curves().get(4).points())
                .allSatisfy(point -> assertThat(point.median()).isCloseTo(Math.exp(-point.time()), within(1e-4)));
        assertThat(check.warnings()).singleElement().asString().contains("lambda1 (too few)");
    }

    @Test
    void onlyDefaultsAreSaidToBeCentredOnTheData() {
        Settings own = FEW.with(BimmSettings.HAZARD_PRIORS, Map.of(STAY, new GammaPrior(6, 20)));
        Pipeline fixed = Pipeline.published().withHazards(HazardModels.of("fixed", PriorSensitivityTest.normal(1)));

        assertThat(Pipeline.published().prior(USUAL, FEW).centredOnData(Arm.CONTROL))
                .hasSize(4);
        assertThat(Pipeline.published().prior(USUAL, GIVEN).centredOnData(Arm.CONTROL))
                .isEmpty();
        assertThat(Pipeline.published().prior(USUAL, own).centredOnData(Arm.CONTROL))
                .hasSize(3)
                .doesNotContain(STAY);
        assertThat(Pipeline.robust().prior(USUAL, own).centredOnData(Arm.CONTROL))
                .noneMatch(Transition::followsProgression)
                .hasSize(2);
        assertThat(fixed.prior(USUAL, FEW).centredOnData(Arm.CONTROL))
                .noneMatch(Transition::followsProgression)
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"independent", "smooth", "frailty", "partition", "proportional"})
    void everyModelKeepsItsPiecesGammaPrior(String name) {
        Settings settings = GIVEN.with(BimmSettings.CUTS, Cuts.of(1, 2))
                .with(BimmSettings.MODEL, Catalogue.builtIn().model(name));

        hasMean(Pipeline.calibrated().prior(USUAL, settings).draws().values("lambda2[3]"), 0.5);
    }

    @Test
    void aCohortIsAPowerPriorAndTheTrialIsNot() {
        Cohort cohort = Cohort.of(new double[] {1, 2, 3, 4}, new boolean[] {true, true, true, false});
        Settings settings = GIVEN.with(BimmSettings.EXTERNAL, cohort).with(BimmSettings.BORROW, 0.5);

        hasMean(Pipeline.published().prior(USUAL, settings).draws().values("lambda2[1]"), 2.5 / 7);
        hasMean(Pipeline.robust().prior(USUAL, settings).draws().values("lambda2[1]"), 2.5 / 7);
    }

    @Test
    void theBridgeIsDrawnAtNoEffectAndGetsNoPValue() {
        PriorCheck.Drawn drawn = PriorCheck.of(
                        USUAL, List.of(Pipeline.robust()), GIVEN.with(BimmSettings.BRIDGE_SD, 0.3))
                .drawn()
                .get(0);
        double[] effect = drawn.prior().draws().values("switch_effect");

        hasMean(effect, 0);
        hasMean(Arrays.stream(effect).map(x -> x * x).toArray(), 0.09);
        assertThat(drawn.prior().notes()).anyMatch(note -> note.contains("improper"));
        assertThat(drawn.arms().get(0).hazards().get(3).pValue()).isNaN();
    }

    @Test
    void aHazardThatOnlyTheHazardRatioGivesIsLeftOut() {
        PriorCheck.Drawn drawn = PriorCheck.of(
                        TrialReader.read(TRIALS.resolve("switch100.csv")), List.of(Pipeline.published()), GIVEN)
                .drawn()
                .get(0);

        assertThat(drawn.prior().draws().names()).containsExactly("lambda1[1]", "lambda3[1]", "lambda2_star[1]");
        assertThat(drawn.prior().notes()).anyMatch(note -> note.contains("lambda2 is improper"));
        assertThat(drawn.arms().get(0).curves()).hasSize(3);
    }

    @Test
    void confoundersPathsAreLeftOutAndSaidToBe() {
        Prior prior = Pipeline.robust()
                .prior(
                        PathChecksTest.trial(PathChecksTest.Path.FLAG, 60, 0.5, 1),
                        GIVEN.with(Settings.SWITCH_COVARIATES, List.of("x")));

        assertThat(prior.draws().names())
                .contains("lambda2_effect[x]")
                .noneMatch(name -> name.contains("path") || name.contains("mediated"));
        assertThat(prior.notes()).anyMatch(note -> note.contains("changing confounders are not drawn"));
    }

    @Test
    void aPriorThatCannotBeDrawnDoesNotStopTheOthers() {
        Pipeline flat = Pipeline.published()
                .named("flat")
                .withHazards(HazardModels.of("flat", PriorSensitivityTest.normal(Double.POSITIVE_INFINITY)));
        PriorCheck check = PriorCheck.of(USUAL, List.of(flat, Pipeline.published()), GIVEN);

        assertThat(check.failures().get("flat")).contains("the prior of lambda2 in the hazard model flat drew");
        assertThat(check.drawn()).extracting(PriorCheck.Drawn::method).containsExactly("bimm");
    }
}
