package org.bimm.sampler.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class RootForecastTest {
    private final Trial trial = Fixtures.trial("switch100").sorted();
    private final ArmModel model = Fixtures.controlModel(trial);
    private final Imputation plan = new Imputation(trial, List.of(model), Settings.defaults(), false);

    @Test
    void itForeseesMostOfTheRootsVariance() {
        double[][][] hazards = {new Chains(1, 2000, 0, 1).run(model, Execution.serial())};
        Centre centre = new Centre(plan, hazards);
        RootForecast forecast = new RootForecast(plan, hazards, centre);
        double[] roots = DrawFits.fixedPoints(plan, hazards, centre, Execution.serial()).logHazardRatio;
        double[] squaredMisses = IntStream.range(0, roots.length)
                .mapToDouble(draw -> Math.pow(forecast.start(hazards, draw) - roots[draw], 2))
                .toArray();
        assertThat(Stats.mean(squaredMisses)).isLessThan(0.1 * Stats.variance(roots));
    }

    @Test
    void aShortRunStartsFromTheCentre() {
        double[][][] hazards = {new Chains(1, 50, 0, 1).run(model, Execution.serial())};
        Centre centre = new Centre(plan, hazards);
        assertThat(new RootForecast(plan, hazards, centre).start(hazards, 7)).isEqualTo(centre.logHazardRatio());
    }
}
