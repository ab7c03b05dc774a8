package org.bimm.sampler.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class FixedPointTest {
    @Test
    void aJumpAcrossTheDiagonalIsLocated() {
        FixedPoint search = new FixedPoint();
        assertThat(search.solve(b -> b < 0.3 ? 0.31 : 0.29, 0, 0.5, 1e-4)).isEqualTo(FixedPoint.Ending.ON_JUMP);
        assertThat(search.root()).isCloseTo(0.3, within(1e-6));
    }

    @Test
    void aMapThatRunsAwayHasNoFixedPoint() {
        assertThat(new FixedPoint().solve(b -> b + 0.5, 0, 0.5, 1e-4)).isEqualTo(FixedPoint.Ending.NONE);
        assertThat(new FixedPoint().solve(b -> Double.NaN, 0, 0.5, 1e-4)).isEqualTo(FixedPoint.Ending.NONE);
    }

    /**
     * A step function can cross the diagonal several times close together, so two correct searches may end on different
     * crossings. Each answer must be a true one, and their mean distance from the paper's iteration must be below the
     * Monte Carlo error of a default run, which R puts at 2.9e-4 for this trial.
     */
    @Test
    void everyDrawEndsOnACrossingBesidePlainIteration() {
        Trial trial = Fixtures.trial("switch100").sorted();
        ImputationPlan plan = Fixtures.imputation(trial, Fixtures.sample(trial, 2000), false);
        DrawFits fits = new Refitter(plan, Fixtures.refits(plan), Execution.serial()).fixedPoints();
        DrawFitter fitter = new DrawFitter(plan, Fixtures.refits(plan));
        double distance = 0;
        for (int draw = 0; draw < 2000; draw++) {
            fitter.load(draw);
            double plain = 0;
            for (int i = 0; i < 40; i++) {
                plain = fitter.applyAsDouble(plain);
            }
            double root = fits.logHazardRatio()[draw];
            distance += Math.abs(root - plain) / 2000;
            double[] gaps = IntStream.rangeClosed(-20, 20)
                    .mapToDouble(k -> root + 1e-7 * k)
                    .map(b -> fitter.applyAsDouble(b) - b)
                    .sorted()
                    .toArray();
            assertThat(gaps[0]).isLessThan(1e-6);
            assertThat(gaps[40]).isGreaterThan(-1e-6);
        }
        assertThat(distance).isLessThan(2.9e-4);
    }
}
