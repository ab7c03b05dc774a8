package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.PowerScaling;
import org.bimm.draws.Draws;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.LogHazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Cohort;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reweighted draws against refits under a prior that really is scaled. */
class PriorSensitivityTest {
    private static final Path TRIALS = Path.of("../bimm-core/src/test/resources/reference/trials");
    private static final Trial USUAL = TrialReader.read(TRIALS.resolve("switch75.csv"));
    private static final Trial FULL = TrialReader.read(TRIALS.resolve("switch100.csv"));
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;
    private static final Settings FEW = Settings.defaults()
            .with(BimmSettings.CHAINS, 2)
            .with(BimmSettings.DRAWS, 1000)
            .with(BimmSettings.WARMUP, 100)
            .with(BimmSettings.CUTS, Cuts.of(1));

    /** How far the refits' powers are from 1. */
    private static final double STEP = 0.25;

    private static Posterior fit(Pipeline pipeline, Trial trial, Settings settings) {
        return pipeline.fit(trial, settings).posterior();
    }

    private static Settings withStayers(double shape, double rate) {
        return FEW.with(BimmSettings.HAZARD_PRIORS, Map.of(STAY, new GammaPrior(shape, rate)));
    }

    private static double mcse(double[] values) {
        return Convergence.of(Draws.of(2, Map.of("x", values)), Execution.serial())
                .variable("x")
                .mcseMean();
    }

    /** Holds a variable's covariance with a log density to the change in its mean between two refits, within four Monte Carlo errors. */
    private static void hasSlope(double[] values, double[] logDensity, double[] lower, double[] upper) {
        double mean = Stats.mean(values);
        double centre = Stats.mean(logDensity);
        double[] products = IntStream.range(0, values.length)
                .mapToDouble(k -> (values[k] - mean) * (logDensity[k] - centre))
                .toArray();
        double refitted = (Stats.mean(upper) - Stats.mean(lower)) / (2 * STEP);
        double error = Math.hypot(mcse(products), Math.hypot(mcse(lower), mcse(upper)) / (2 * STEP));
        assertThat(Stats.mean(products)).isCloseTo(refitted, within(4 * error));
    }

    /** Holds the slopes of some variables under one part of the prior to refits, and returns the fit at a power of 1. */
    private static Posterior scalesAsRefits(DoubleFunction<Posterior> atPower, String part, String... variables) {
        Posterior middle = atPower.apply(1);
        Draws lower = atPower.apply(1 - STEP).draws();
        Draws upper = atPower.apply(1 + STEP).draws();
        for (String name : variables) {
            hasSlope(
                    middle.draws().values(name),
                    middle.logPriorParts().values(part),
                    lower.values(name),
                    upper.values(name));
        }
        return middle;
    }

    @Test
    void theDensitiesOfConjugateDrawsAreThoseWorkedOnPaper() {
        Posterior posterior = fit(
                Pipeline.published(),
                USUAL,
                FEW.with(BimmSettings.DRAWS, 5).with(BimmSettings.PRIOR, new GammaPrior(2, 4)));
        Draws draws = posterior.drawsWithLogDensities();
        HazardFit arm = posterior.arms().get(0);
        for (int k = 0; k < draws.size(); k++) {
            double prior = 0;
            double likelihood = -Math.pow(draws.value("log_hr_posterior", k) - draws.value("log_hr", k), 2)
                    / (2 * draws.value("log_hr_variance", k));
            for (Transition hazard : Transition.values()) {
                for (int j = 0; j < 2; j++) {
                    double rate = draws.value(arm.variable(hazard, j), k);
                    prior += Math.log(16 * rate * rate) - 4 * rate;
                    likelihood += arm.statistics().events(hazard, j) * Math.log(rate)
                            - arm.statistics().exposure(hazard, j) * rate;
                }
            }
            assertThat(draws.value("lprior", k)).isCloseTo(prior, within(1e-9));
            assertThat(draws.value("log_lik", k)).isCloseTo(likelihood, within(1e-9));
        }
    }

    @Test
    void aFirmPriorOnTheStayersConflictsAndMovesTheAnswerAsARefitDoes() {
        Posterior firm = scalesAsRefits(
                power -> fit(Pipeline.calibrated(), USUAL, withStayers(40 * power, 20 * power)),
                "lambda2",
                "log_hr",
                "lambda2[1]");
        PriorSensitivity found = PriorSensitivity.of(firm, Execution.serial());

        assertThat(found.logHazardRatio().suggestsConflict()).isTrue();
        assertThat(found.parts().stream().filter(part -> part.name().equals("lambda2")))
                .singleElement()
                .matches(part -> part.slope() < 0 && part.sensitivity() > PowerScaling.THRESHOLD + 2 * part.noise());
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("and the data conflict"));
    }

    @Test
    void theDefaultPriorHasLittleInfluenceAndTheDataDo() {
        PriorSensitivity found = PriorSensitivity.of(fit(Pipeline.published(), USUAL, FEW), Execution.serial());

        assertThat(found.logHazardRatio().prior()).isLessThan(PowerScaling.THRESHOLD);
        assertThat(found.logHazardRatio().likelihood()).isGreaterThan(PowerScaling.THRESHOLD);
        assertThat(found.warnings()).isEmpty();
    }

    @Test
    void aVaguePriorThatStandsInForStayersIsWeakData() {
        PriorSensitivity found =
                PriorSensitivity.of(fit(Pipeline.calibrated(), FULL, withStayers(1, 2)), Execution.serial());

        assertThat(found.logHazardRatio().suggestsWeakData()).isTrue();
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("the data say little"));
    }

    @Test
    void aCohortIsPartOfThePriorAndBearsOnTheSwitchEffect() {
        double[] times = IntStream.range(0, 80)
                .mapToDouble(i -> -Math.log((i + 0.5) / 80) / 1.5)
                .toArray();
        boolean[] events = new boolean[80];
        Arrays.fill(events, true);
        scalesAsRefits(
                power -> fit(
                        Pipeline.robust(),
                        USUAL,
                        FEW.with(BimmSettings.EXTERNAL, Cohort.of(times, events))
                                .with(BimmSettings.BORROW, 0.5 * power)
                                .with(BimmSettings.PRIOR, new GammaPrior(power, 2 * power))
                                .with(BimmSettings.BRIDGE_SD, Double.POSITIVE_INFINITY)),
                "lambda2",
                "switch_effect",
                "lambda2[1]",
                "log_hr");
    }

    @Test
    void aFirmBaselineDoesNotSeemToMoveTheSwitchEffect() {
        scalesAsRefits(
                power -> fit(
                        Pipeline.robust(),
                        USUAL,
                        FEW.with(BimmSettings.PRIOR, new GammaPrior(40 * power, 20 * power))
                                .with(BimmSettings.BRIDGE_SD, Double.POSITIVE_INFINITY)),
                "lambda2",
                "switch_effect",
                "lambda2[1]");
    }

    /** With an effect modifier of 0 the bridge stays at no effect, so that a power of it is only another scale. */
    @Test
    void aBridgeScalesAsANarrowerOne() {
        Settings atZero = FEW.with(Settings.EFFECT_MODIFIER, 0.0);
        scalesAsRefits(
                power -> fit(Pipeline.robust(), USUAL, atZero.with(BimmSettings.BRIDGE_SD, 0.2 / Math.sqrt(power))),
                "switch_effect",
                "switch_effect",
                "log_hr");
    }

    @Test
    void aPlugInLogDensityScalesAsANarrowerOne() {
        scalesAsRefits(
                power -> fit(
                        Pipeline.calibrated()
                                .withHazards(HazardModels.of("normal", normal(0.2 / Math.sqrt(power)), STAY)),
                        USUAL,
                        FEW),
                "lambda2",
                "lambda2[1]",
                "log_hr");
    }

    /** Each log rate is normal about 1. */
    static LogHazardPrior normal(double sd) {
        return new LogHazardPrior() {
            @Override
            public double logDensity(double[] point, double centre) {
                return Arrays.stream(point)
                        .map(x -> -Math.pow((x - 1) / sd, 2) / 2)
                        .sum();
            }

            @Override
            public void draw(double[] point, double centre, UniformRandomProvider random) {
                Arrays.setAll(point, j -> 1 + sd * Stats.normalQuantile(random.nextDouble()));
            }
        };
    }

    /** A power α of a nearly normal posterior divides its variance by α. So a squared z-score's covariance with the log posterior is −1. */
    @ParameterizedTest
    @CsvSource({"WALK, path_x[switch]", "FLAG, path_x_jump1[switch]"})
    void theDensitiesOfAConfoundersPathAddUpToItsPosterior(PathChecksTest.Path path, String name) {
        Posterior posterior = fit(
                Pipeline.robust(),
                PathChecksTest.trial(path, 80, 0.5, 1),
                FEW.with(BimmSettings.DRAWS, 600)
                        .with(Settings.SWITCH_COVARIATES, List.of("x"))
                        .with(BimmSettings.BRIDGE_SD, Double.POSITIVE_INFINITY));
        Draws draws = posterior.drawsWithLogDensities();
        double[] values = draws.values(name);
        double mean = Stats.mean(values);
        double variance = Stats.variance(values);
        double[] total = IntStream.range(0, values.length)
                .mapToDouble(k -> draws.value("lprior", k) + draws.value("log_lik", k))
                .toArray();
        double centre = Stats.mean(total);
        double[] products = IntStream.range(0, values.length)
                .mapToDouble(k -> (Math.pow(values[k] - mean, 2) / variance - 1) * (total[k] - centre))
                .toArray();

        assertThat(posterior.logPriorParts().names()).contains("confounder_paths");
        assertThat(Stats.mean(products)).isCloseTo(-1, within(4 * mcse(products)));
        assertThat(4 * mcse(products)).isLessThan(1);
    }

    @Test
    void aKernelThatStatesNoDensityIsRefused() {
        HazardModel silent = new HazardModel() {
            @Override
            public String name() {
                return "silent";
            }

            @Override
            public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
                return new Kernel() {
                    @Override
                    public void init(double[] state) {
                        Arrays.fill(state, 1);
                    }

                    @Override
                    public void step(double[] state, SufficientStatistics data) {}
                };
            }
        };
        assertThatThrownBy(() ->
                        Pipeline.published().withHazards(silent).fit(USUAL, FEW.with(BimmSettings.POWER_SCALE, true)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("silent does not state");
    }
}
