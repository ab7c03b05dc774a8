package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.check.MarginalLikelihood;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.Loo;
import org.bimm.draws.Draws;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Borrowing;
import org.bimm.sampler.Hazards;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.Stages;
import org.bimm.trial.Cohort;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

/** The user's own cohorts, priors, draws and stages. */
class EvidenceTest {
    private static final Path REFERENCE = Path.of("../bimm-core/src/test/resources/reference");
    private static final Trial USUAL = TrialReader.read(REFERENCE.resolve("trials/switch75.csv"));
    private static final Trial FULL = TrialReader.read(REFERENCE.resolve("trials/switch100.csv"));
    private static final Settings FEW = Settings.defaults()
            .with(BimmSettings.CHAINS, 2)
            .with(BimmSettings.DRAWS, 1000)
            .with(BimmSettings.WARMUP, 100);
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;

    /** Exponential quantiles, censored at 6. */
    private static Settings withCohort(double hazard, int size) {
        double[] times = IntStream.range(0, size)
                .mapToDouble(i -> Math.min(6, -Math.log((i + 0.5) / size) / hazard))
                .toArray();
        boolean[] events = new boolean[size];
        IntStream.range(0, size).forEach(i -> events[i] = times[i] < 6);
        return FEW.with(BimmSettings.EXTERNAL, Cohort.of(times, events));
    }

    private static Posterior posterior(Result result) {
        return result.attachment(Posterior.class).orElseThrow();
    }

    private static void hasMean(double[] draws, double mean) {
        assertThat(Stats.mean(draws)).isCloseTo(mean, within(4 * Stats.sd(draws) / Math.sqrt(draws.length)));
    }

    @Test
    void aPowerPriorAddsItsShareOfTheCohortsCounts() {
        Settings settings = withCohort(0.6, 50)
                .with(BimmSettings.BORROW, 0.3)
                .with(BimmSettings.CUTS, Cuts.of())
                .with(BimmSettings.HAZARD_PRIORS, Map.of(STAY, new GammaPrior(6, 10)));
        Cohort cohort = settings.get(BimmSettings.EXTERNAL);
        Posterior posterior = posterior(Bimm.published().estimate(USUAL, settings));
        SufficientStatistics own = posterior.arms().get(0).statistics();
        hasMean(
                posterior.draws().values("lambda2[1]"),
                (6 + own.events(STAY) + 0.3 * cohort.deaths().length)
                        / (10 + own.exposure(STAY) + 0.3 * Stats.sum(cohort.times())));
    }

    @Test
    void withoutStayersEveryMethodFollowsTheEvidence() {
        for (Estimator method : List.of(Bimm.published(), Bimm.calibrated(), Bimm.robust())) {
            for (Settings settings : List.of(
                    withCohort(0.6, 3000).with(BimmSettings.BORROW, 1.0),
                    FEW.with(BimmSettings.HAZARD_PRIORS, Map.of(STAY, new GammaPrior(600, 1000))))) {
                Result result = method.estimate(FULL, settings);
                // The evidence has an SD of about 0.025 in each piece, and the trial's own hazard is 0.3.
                assertThat(Stats.mean(posterior(result).draws().values("lambda2[1]")))
                        .isCloseTo(0.6, within(0.05));
                assertThat(result.estimate().logHazardRatio())
                        .isLessThan(method.estimate(FULL, FEW).estimate().logHazardRatio() - 0.2);
            }
            assertThatThrownBy(() -> method.estimate(FULL, withCohort(0.6, 100)))
                    .hasMessageContaining("`borrow`");
        }
    }

    @Test
    void theWeightBacksOffUnderConflict() {
        Result fair = Bimm.robust().estimate(USUAL, withCohort(0.33, 100));
        Result biased = Bimm.robust().estimate(USUAL, withCohort(1.5, 100));
        assertThat(fair.attachment(Borrowing.class).orElseThrow().weight()).isGreaterThan(0.3);
        assertThat(biased.attachment(Borrowing.class).orElseThrow().weight()).isLessThan(0.05);
        assertThat(biased.warnings()).anyMatch(warning -> warning.contains("cohort conflicts"));
    }

    @Test
    void theStagesGiveTheMethodsOwnAnswerByEitherPath() {
        Estimate whole = Bimm.calibrated().estimate(USUAL, FEW).estimate();
        Stages stages = Stages.of(USUAL, FEW, Result.builder());
        Hazards hazards = stages.sample();
        assertThat(stages.finish(hazards)).isEqualTo(whole);
        assertThat(stages.pool(stages.refit(2000, stages.impute(hazards))).logHazardRatio())
                .isCloseTo(whole.logHazardRatio(), within(4 * whole.standardError() / Math.sqrt(2000)));
    }

    @Test
    void drawsThatDoNotFitAreRefusedOrWarnedOf() {
        Settings settings = FEW.with(
                BimmSettings.HAZARD_DRAWS,
                Draws.of(1, Map.of("lambda2", new double[] {3, 3.1}, "lambda2_star.1", new double[] {0.16, 0.17})));
        assertThat(Bimm.published()
                        .estimate(USUAL, settings.with(BimmSettings.CUTS, Cuts.of()))
                        .warnings())
                .filteredOn(warning -> warning.contains("predict"))
                .singleElement()
                .asString()
                .contains("lambda2 predict");
        assertThatThrownBy(() -> Bimm.published().estimate(USUAL, settings.with(BimmSettings.CUTS, Cuts.of(1))))
                .hasMessageContaining("1 piece of lambda2, but `cuts` makes 2");
    }

    @Test
    void drawsThatAreFarTooNarrowAreWarnedOf() {
        Settings settings = FEW.with(BimmSettings.CUTS, Cuts.of());
        Draws right = Bimm.published()
                .estimate(USUAL, settings)
                .attachment(Posterior.class)
                .orElseThrow()
                .draws()
                .select(List.of("lambda2[1]", "lambda2_star[1]"));
        double[] rates = right.values("lambda2[1]");
        double mean = Arrays.stream(rates).average().orElseThrow();
        Draws narrow = right.select(List.of("lambda2_star[1]"))
                .with(
                        "lambda2[1]",
                        Arrays.stream(rates)
                                .map(rate -> mean + (rate - mean) / 5)
                                .toArray());

        assertThat(Bimm.published()
                        .estimate(USUAL, settings.with(BimmSettings.HAZARD_DRAWS, right))
                        .warnings())
                .noneMatch(warning -> warning.contains("times the SD"));
        assertThat(Bimm.published()
                        .estimate(USUAL, settings.with(BimmSettings.HAZARD_DRAWS, narrow))
                        .warnings())
                .filteredOn(warning -> warning.contains("times the SD"))
                .singleElement()
                .asString()
                .contains("lambda2 have 0.20 times");
    }

    @Test
    void onePossibleCutIsTakenAsItsBayesFactorSays() {
        Settings settings = FEW.with(BimmSettings.PRIOR, new GammaPrior(1, 2));
        double[] evidence = Stream.of(Cuts.of(), Cuts.of(2))
                .mapToDouble(cuts -> MarginalLikelihood.of(
                        Stages.of(USUAL, settings, Result.builder()).statistics(cuts),
                        HazardPrior.of(cuts.pieces(), new GammaPrior(1, 2)),
                        STAY))
                .toArray();
        Result result = Bimm.published()
                .estimate(
                        USUAL,
                        settings.with(BimmSettings.CUTS, Cuts.of(2))
                                .with(BimmSettings.MODEL, HazardModels.partition()));
        hasMean(posterior(result).draws().values("lambda2_pieces"), 1 + 1 / (1 + Math.exp(evidence[0] - evidence[1])));
    }

    @Test
    void aPlugInsOwnPriorIsRecorded() {
        HazardModel historical = new HazardModel() {
            @Override
            public String name() {
                return "historical";
            }

            @Override
            public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
                return HazardModels.independent().kernel(prior.with(STAY, new GammaPrior(30, 100)), random);
            }
        };
        assertThat(Bimm.published()
                        .estimate(USUAL, FEW.with(BimmSettings.MODEL, historical))
                        .details()
                        .get("prior")
                        .toString())
                .contains("lambda2={shape=30.0, rate=100.0}");
    }

    @Test
    void crossValidationAgreesWithR() throws IOException {
        Loo loo = Loo.of(
                DrawsFiles.read(List.of(REFERENCE.resolve("draws/outlier.csv"))).draws(), Execution.serial());
        JsonNode want = new ObjectMapper()
                .readTree(REFERENCE.resolve("draws/outlier.expected.json").toFile());
        assertThat(new double[] {loo.elpd(), loo.standardError(), loo.parameters()})
                .containsExactly(
                        Stream.of("elpd_loo", "se_elpd_loo", "p_loo")
                                .mapToDouble(key -> want.get(key).asDouble())
                                .toArray(),
                        within(1e-6));
        assertThat(loo.paretoK())
                .containsExactly(new ObjectMapper().convertValue(want.get("pareto_k"), double[].class), within(1e-6));
    }

    /** Leaving a patient out of a conjugate model divides its marginal likelihood by their predictive density. */
    @Test
    void crossValidationAgreesWithTheClosedForm() {
        HazardPrior prior = HazardPrior.of(2, new GammaPrior(1, 2));
        Settings settings = FEW.with(BimmSettings.PRIOR, prior.get(STAY)).with(BimmSettings.CUTS, Cuts.of(1));
        ToDoubleFunction<Trial> evidence = trial -> MarginalLikelihood.of(
                Stages.of(trial, settings, Result.builder()).statistics(Cuts.of(1)), prior);
        double exact = USUAL.patients().stream()
                .mapToDouble(out -> evidence.applyAsDouble(USUAL)
                        - evidence.applyAsDouble(Trial.of(USUAL.patients().stream()
                                .filter(patient -> !patient.equals(out))
                                .toList())))
                .sum();
        Loo loo = Loo.of(
                posterior(Bimm.published().estimate(USUAL, settings)).logLikelihood(USUAL, 1000), Execution.serial());
        assertThat(loo.elpd()).isCloseTo(exact, within(4 * Math.sqrt(loo.parameters() / 2000)));
    }

    @Test
    void aFrailtyIsIntegratedOut() {
        Trial trial = Trial.of(
                new int[] {0, 0, 1, 1},
                new double[] {3, 2, 1, 4},
                new int[] {1, 1, 1, 1},
                new double[] {1, Double.NaN, Double.NaN, Double.NaN},
                new double[] {Double.NaN, Double.NaN, Double.NaN, Double.NaN});
        Posterior posterior =
                posterior(Bimm.published().estimate(trial, FEW.with(BimmSettings.MODEL, HazardModels.frailty())));
        ToDoubleFunction<String> first = name -> posterior.draws().value(name, 0);
        double variance = first.applyAsDouble("frailty_variance");
        double hazard = first.applyAsDouble("lambda1[1]")
                + first.applyAsDouble("lambda3[1]")
                + 2 * first.applyAsDouble("lambda2[1]");
        GammaDistribution frailty = new GammaDistribution(1 / variance, variance);
        double integral = IntStream.range(0, 100_000)
                .mapToDouble(k -> (k + 0.5) / 1000)
                .map(z -> z * z * Math.exp(-z * hazard) * frailty.density(z) / 1000)
                .sum();
        assertThat(posterior.logLikelihood(trial, 1).value("log_lik[1]", 0))
                .isCloseTo(
                        Math.log(first.applyAsDouble("lambda3[1]") * first.applyAsDouble("lambda2[1]") * integral),
                        within(1e-4));
    }
}
