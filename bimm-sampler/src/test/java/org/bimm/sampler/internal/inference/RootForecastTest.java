package org.bimm.sampler.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.internal.Stats;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class RootForecastTest {
    private final Trial trial = Fixtures.trial("switch100").sorted();

    @Test
    void itForeseesMostOfTheRootsVariance() {
        Refitter refitter = refitter(2000);
        RootForecast forecast = forecast(refitter);
        double[] roots = refitter.fixedPoints().logHazardRatio();
        double[] squaredMisses = IntStream.range(0, roots.length)
                .mapToDouble(draw -> Math.pow(forecast.start(draw) - roots[draw], 2))
                .toArray();
        assertThat(Stats.mean(squaredMisses)).isLessThan(0.1 * Stats.variance(roots));
    }

    @Test
    void aShortRunStartsFromTheCentre() {
        Refitter refitter = refitter(50);
        assertThat(forecast(refitter).start(7)).isEqualTo(refitter.meanFit().logHazardRatio());
    }

    private Refitter refitter(int draws) {
        ImputationPlan plan = Fixtures.imputation(trial, Fixtures.sample(trial, draws), false);
        return new Refitter(plan, Fixtures.refits(plan), Execution.serial());
    }

    private static RootForecast forecast(Refitter refitter) {
        return new RootForecast(refitter.imputation(), Fixtures.refits(refitter.imputation()), refitter.meanFit());
    }
}
