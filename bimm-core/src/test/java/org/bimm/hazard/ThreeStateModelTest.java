package org.bimm.hazard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.internal.Streams;
import org.junit.jupiter.api.Test;

class ThreeStateModelTest {
    private static PiecewiseHazard any(Random random) {
        return PiecewiseHazard.of(
                Cuts.of(random.doubles(2, 0.1, 4).sorted().toArray()),
                random.doubles(3, 0.02, 0.9).toArray());
    }

    /** With constant hazards a, c and b: S = e^(−(a+c)t) + c (e^(−bt) − e^(−(a+c)t)) / (a + c − b). */
    @Test
    void constantHazardsMatchTheClosedForm() {
        ThreeStateModel model = new ThreeStateModel(
                PiecewiseHazard.constant(0.2),
                PiecewiseHazard.constant(0.4),
                Crossover.semiMarkov(PiecewiseHazard.constant(0.5)));
        double survival = Math.exp(-1.8) + 4 * (Math.exp(-1.5) - Math.exp(-1.8));
        double density = 0.6 * Math.exp(-1.8) + 4 * (0.5 * Math.exp(-1.5) - 0.6 * Math.exp(-1.8));
        assertThat(new double[] {model.survival(3), model.density(3), model.hazard(3)})
                .containsExactly(new double[] {survival, density, density / survival}, within(1e-13));
    }

    @Property(seed = "1", tries = 20)
    void theGeneralModelReducesToBothClocks(@ForAll long seed, @ForAll boolean markov) {
        Random random = new Random(seed);
        PiecewiseHazard after = any(random);
        ThreeStateModel exact = new ThreeStateModel(
                any(random), any(random), markov ? Crossover.markov(after) : Crossover.semiMarkov(after));
        ThreeStateModel general = new ThreeStateModel(
                exact.death(), exact.progression(), Crossover.general((t, u) -> after.hazard(markov ? t : t - u)));
        double time = 5 * random.nextDouble();
        assertThat(general.survival(time)).isCloseTo(exact.survival(time), within(1e-6));
        assertThat(general.course(0.3, 2).deathTime())
                .isCloseTo(exact.course(0.3, 2).deathTime(), within(1e-5));
        assertThat(exact.density(time))
                .isCloseTo((exact.survival(time - 1e-6) - exact.survival(time + 1e-6)) / 2e-6, within(1e-6));
    }

    /** By the Dvoretzky-Kiefer-Wolfowitz bound each try fails by chance at most once in 100,000. */
    @Property(seed = "2", tries = 15)
    void simulatedCurvesFollowTheAnalyticOnes(@ForAll long seed) {
        Random random = new Random(seed);
        for (Crossover after : List.of(
                Crossover.markov(any(random)),
                Crossover.semiMarkov(any(random)),
                Crossover.general((t, u) -> 0.1 + u * (t - u) / 2))) {
            ThreeStateModel model = new ThreeStateModel(any(random), any(random), after);
            UniformRandomProvider stream = Streams.of(seed, "test", 0);
            int n = 10_000;
            List<ThreeStateModel.Course> courses =
                    Stream.generate(() -> model.sample(stream)).limit(n).toList();
            for (double t : new double[] {0.5, 1, 2, 3, 5}) {
                var bound = within(Math.sqrt(Math.log(2 / 1e-5) / (2 * n)));
                assertThat(courses.stream().filter(c -> c.deathTime() > t).count() / (double) n)
                        .isCloseTo(model.survival(t), bound);
                assertThat(courses.stream()
                                        .filter(c -> Math.min(c.deathTime(), c.progressionTime()) > t)
                                        .count()
                                / (double) n)
                        .isCloseTo(model.progressionFree(t), bound);
            }
        }
    }
}
