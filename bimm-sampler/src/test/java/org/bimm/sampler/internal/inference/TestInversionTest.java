package org.bimm.sampler.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.bimm.Execution;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.stage.Pooling;
import org.bimm.trial.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the search on a pilot to its plain twin, which fits every draw at every step. */
class TestInversionTest {
    private static final int DRAWS = 2000;
    private static final int PILOT = 200;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theRootAndLimitsAreThoseOfAllTheDraws(int oneIn) {
        Trial whole = Fixtures.trial("switch100");
        Trial trial = Trial.of(IntStream.range(0, whole.size())
                        .filter(row -> row % oneIn == 0)
                        .mapToObj(whole::patient)
                        .toList())
                .sorted();
        ImputationPlan plan = Fixtures.imputation(trial, Fixtures.sample(trial, DRAWS), true);
        Refitter refitter = new Refitter(plan, Fixtures.refits(plan), Execution.serial());
        DoubleUnaryOperator z = b -> {
            Pooled all = refitter.at(b, b).pooled();
            return (all.estimate() - b) / all.standardError();
        };

        Inferred inferred = new TestInversion(refitter, Pooling.rubin(), 0.95).infer();
        Estimate estimate = inferred.estimate();

        double root = new BrentSolver(1e-5).solve(100, z::applyAsDouble, -2, 1);
        assertThat(estimate.logHazardRatio()).isCloseTo(root, within(2e-3 * estimate.standardError()));
        for (double limit : new double[] {estimate.logLower(), estimate.logUpper()}) {
            assertThat(Math.abs(z.applyAsDouble(limit)))
                    .isCloseTo(Stats.criticalValue(0.95), within(allowance(refitter, root, limit)));
        }
        double[] posterior = inferred.posterior(Streams.of(1, "test", 0));
        Arrays.sort(posterior);
        for (double share : new double[] {0.01, 0.25, 0.9}) {
            double b = Stats.quantile(posterior, share);
            assertThat(-z.applyAsDouble(b))
                    .isCloseTo(Stats.normalQuantile(share), within(allowance(refitter, root, b)));
        }
    }

    /** Four Monte Carlo errors, in z, of the pilot's mean at b once its error at the root has been taken off. */
    private static double allowance(Refitter refitter, double root, double b) {
        DrawFits here = refitter.at(b, b);
        DrawFits there = refitter.at(root, root);
        double scale = Math.sqrt(here.pooled().between() / there.pooled().between());
        double[] left = new double[DRAWS];
        Arrays.setAll(left, k -> here.logHazardRatio()[k] - scale * there.logHazardRatio()[k]);
        return 2e-3
                + 4 * Math.sqrt(Stats.variance(left) / PILOT) / here.pooled().standardError();
    }
}
