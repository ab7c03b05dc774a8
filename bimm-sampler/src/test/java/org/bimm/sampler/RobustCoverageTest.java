package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.bimm.Execution;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.simulate.Truth;
import org.junit.jupiter.api.Test;

/**
 * The bias and coverage of {@code bimm-robust} over simulated trials. Each test also runs an analysis that is wrong for its
 * design, to show that its bias is beyond the tolerance. So few trials find a log bias of about 0.1, and not a smaller one.
 */
class RobustCoverageTest {
    /** An unbiased method is further out than this many Monte Carlo errors about once in 1,000 seeds. */
    private static final double ERRORS = 3.5;

    /** The chance that intervals with 95% coverage miss too often to pass. */
    private static final double FALSE_ALARM = 0.001;

    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 40)
            .with(BimmSettings.WARMUP, 10)
            .withExecution(Execution.serial());

    /** The drug halves every hazard, and is taken up at progression. True values come from quadrature. */
    private static final Scenario PLAIN = ScenarioReader.parse("plain", """
            trial = { experimental = 150, control = 150, accrual = 12.0, duration = 36.0 }
            crossover = { pi2 = 0.6 }

            [hazards]
            experimental = 0.01
            experimental_progression = 0.1
            experimental_after_progression = 0.05
            lambda1 = 0.02
            lambda3 = 0.2
            lambda2 = 0.1
            lambda2_star = 0.05
            """);

    @Test
    void onAPlainDesign() {
        new Fits(PLAIN, Truth.withoutSwitching(PLAIN).hazardRatio(), 60, QUICK)
                .areUnbiasedAndCover()
                .unlike(Baselines.itt(), QUICK);
    }

    /** The true value is from {@code bimm scenarios mediated --truth}, which another test holds to R's. */
    @Test
    void whenTheDrugWorksThroughAConfounderSeenAtVisits() {
        Settings named = QUICK.with(BimmSettings.DRAWS, 20).with(Settings.SWITCH_COVARIATES, List.of("marker"));
        new Fits(ScenarioReader.builtIn("mediated"), 0.4205, 30, named)
                .areUnbiasedAndCover()
                .unlike(Bimm.robust(), named.with(BimmSettings.OBSERVED_CONFOUNDERS, true));
    }

    @Test
    void withSwitchesInBothArms() {
        Scenario both = PLAIN.with("crossover.experimental_pi2", "0.5");
        new Fits(both, Truth.withoutSwitching(both).hazardRatio(), 60, QUICK.with(Settings.ADJUST, Adjust.BOTH))
                .areUnbiasedAndCover()
                .unlike(Bimm.robust(), QUICK);
    }

    /** Stayers die at twice the rate of 0.1 that switchers would have had, so the truth is of a switch that leaves it at that. */
    @Test
    void withAHiddenConfoundingThatIsKnown() {
        Scenario selected = PLAIN.with("hazards.lambda2", "0.2");
        Truth truth = Truth.of(selected.with("hazards.lambda2_star", "0.1"), 0.6);
        new Fits(selected, truth.hazardRatio(), 60, QUICK.with(BimmSettings.HIDDEN_CONFOUNDING, 2.0))
                .areUnbiasedAndCover()
                .unlike(Bimm.robust(), QUICK);
    }

    /** The fits of {@code bimm-robust} to a scenario's first trials. */
    private static final class Fits {
        /** Two analyses of one trial differ by nearly a constant, so a few trials measure it. */
        private static final int PAIRS = 8;

        private final Scenario scenario;
        private final double truth;
        private final List<Estimate> estimates;
        private final double[] errors;
        private final double tolerance;

        Fits(Scenario scenario, double hazardRatio, int count, Settings settings) {
            this.scenario = scenario;
            truth = Math.log(hazardRatio);
            estimates = IntStream.range(0, count)
                    .mapToObj(i -> fit(Bimm.robust(), settings, i))
                    .toList();
            errors = estimates.stream()
                    .mapToDouble(each -> each.logHazardRatio() - truth)
                    .toArray();
            tolerance = ERRORS * Stats.sd(errors) / Math.sqrt(count);
        }

        Fits areUnbiasedAndCover() {
            int count = errors.length;
            assertThat(Stats.mean(errors)).as("log bias").isCloseTo(0, within(tolerance));
            assertThat(estimates.stream()
                            .filter(each -> each.logLower() <= truth && truth <= each.logUpper())
                            .count())
                    .as("intervals that cover, of " + count)
                    .isGreaterThanOrEqualTo(
                            new BinomialDistribution(count, 0.95).inverseCumulativeProbability(FALSE_ALARM));
            // Needlessly wide intervals would cover too. The log of an SD has a Monte Carlo error of 1 / √(2(n − 1)).
            double reported = Stats.mean(
                    estimates.stream().mapToDouble(Estimate::standardError).toArray());
            assertThat(Math.log(reported / Stats.sd(errors)))
                    .as("log of the mean SE over the empirical one")
                    .isCloseTo(0, within(ERRORS / Math.sqrt(2.0 * (count - 1))));
            return this;
        }

        void unlike(Estimator method, Settings settings) {
            double[] shifts = IntStream.range(0, PAIRS)
                    .mapToDouble(i -> fit(method, settings, i).logHazardRatio()
                            - estimates.get(i).logHazardRatio())
                    .toArray();
            assertThat(Math.abs(Stats.mean(shifts)))
                    .as("shift of the wrong analysis")
                    .isGreaterThan(tolerance);
        }

        private Estimate fit(Estimator method, Settings settings, int index) {
            return method.estimate(
                            scenario.simulate(scenario.pi2().get(0), 1, index + 1),
                            settings.with(Settings.SEED, index + 1L))
                    .estimate();
        }
    }
}
