package org.bimm.sampler.internal.posterior.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.survival.internal.Newton;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;

class PartialLikelihoodTest {
    /** R: coxph(Surv(a, b, e) ~ switched + z, init = c(-0.5, 0.2), iter.max = 0), on rows split at the switch. */
    @Test
    void itIsCoxphsOnTheClockSinceProgression() {
        Trial trial = Fixtures.trial("delayed").sorted();
        assertThat(new PartialLikelihood(model(trial, List.of())).evaluate(new double[] {-0.5, 0, 0.2}))
                .isCloseTo(-162.2473952, within(1e-6));
    }

    @Property(seed = "1", tries = 30)
    void itEqualsTheGeneralLikelihoodAndThePlainSumOfExposure(@ForAll long seed, @ForAll boolean tied) {
        Random random = new Random(seed);
        Trial plain = Fixtures.trial(tied ? "tied" : "delayed").sorted();
        List<String> ids = plain.patients().stream()
                .flatMap(p -> Stream.of(p.id(), p.id()))
                .toList();
        double[] start = IntStream.range(0, ids.size())
                .mapToDouble(i -> i % 2 * (1 + random.nextInt(40)) / 10.0)
                .toArray();
        Trial trial = plain.withVisits(Visits.of(
                ids,
                start,
                List.of(Covariate.numeric("x", random.doubles(ids.size()).toArray()))));
        HazardRegression model = model(trial, List.of("x"));
        double[] coefficients = random.doubles(4, -1, 1).toArray();
        PartialLikelihood tuned = new PartialLikelihood(model);
        assertThat(tuned.evaluate(coefficients))
                .isCloseTo(
                        model.partialLikelihood().evaluate(coefficients, new double[4], new double[16]), within(1e-9));
        double[] expected = new double[5];
        RiskRows rows = model.rows;
        for (int i = 0; i < rows.size(); i++) {
            for (int j = 0; j < 5; j++) {
                expected[j] += model.cuts.overlap(j, rows.start[i], rows.stop[i])
                        * Math.exp(rows.switched[i] * (coefficients[0] + coefficients[1] * (j - 2) / 5)
                                + coefficients[2] * rows.columns.get(0)[i]
                                + coefficients[3] * rows.columns.get(1)[i]);
            }
        }
        double[] exposure = new double[5];
        tuned.weigh(exposure);
        assertThat(exposure).containsExactly(expected, within(1e-8));
    }

    @Property(seed = "1", tries = 10)
    void aSearchFromAnotherModeEndsWhereAFreshOneDoes(@ForAll long seed) {
        Random random = new Random(seed);
        HazardRegression model = model(Fixtures.trial("delayed").sorted(), List.of());
        double sd = 0.02 + random.nextDouble();
        HazardRegression moved = model.withSwitchPrior(3 * random.nextGaussian(), sd);
        Newton near = moved.modeNear(model.withSwitchPrior(0.5, sd).mode(), 0.5);
        Newton fresh = moved.mode();
        for (int j = 0; j < model.dimension(); j++) {
            assertThat(near.coefficient(j)).isCloseTo(fresh.coefficient(j), within(1e-6));
            assertThat(near.covariance(j, j)).isCloseTo(fresh.covariance(j, j), within(1e-6));
        }
    }

    private static HazardRegression model(Trial trial, List<String> confounders) {
        ArmData data = Fixtures.controlModel(trial).data();
        return new HazardRegression(
                RiskRows.afterProgression(trial, data, confounders, true, warning -> {}),
                data.cuts(),
                new double[2],
                new double[] {1, 1},
                null);
    }
}
