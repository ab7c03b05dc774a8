package org.bimm.sampler.internal.posterior.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Holds the tuned forms of a confounder's path to the general ones, with irregular visits that stop early and a constant covariate. */
class TunedPathsTest {
    private static final Trial TRIAL = Fixtures.trial("delayed").sorted();
    private static final ArmData DATA = Fixtures.controlModel(TRIAL).data();

    /** The paths of a trial with random visits, under random parameters. */
    private static final class Case {
        final RiskRows rows;
        final ConfounderPaths.Drawer drawer;
        final double[] state;
        final int[] firstSwitched;
        final int[] switchers;

        Case(long seed) {
            Random random = new Random(seed);
            rows = RiskRows.afterProgression(withVisits(random), DATA, List.of("x"), true, warning -> {});
            ConfounderPaths paths =
                    ConfounderPaths.of(rows, DATA, obstacle -> {}).orElseThrow();
            int hazards = 4 * DATA.pieces();
            state = random.doubles(hazards + rows.columns.size() + paths.size(), -0.4, 0.4)
                    .toArray();
            IntStream.range(0, hazards).forEach(j -> state[j] = 0.1 + random.nextDouble());
            state[state.length - 2] = 0.1 + random.nextDouble();
            drawer = paths.drawer(hazards, hazards + rows.columns.size());
            drawer.load(state);
            firstSwitched = rows.firstSwitchedRows(DATA.patients().size());
            switchers = IntStream.range(0, firstSwitched.length)
                    .filter(i -> firstSwitched[i] >= 0)
                    .toArray();
            assertThat(switchers).hasSizeGreaterThan(10);
            assertThat(drawer.walk()).isPresent();
        }
    }

    @Property(seed = "1", tries = 10)
    void theSingleWalkTakesTheStepsOfTheGeneralCourse(@ForAll long seed) {
        Case own = new Case(seed);
        for (int patient : own.switchers) {
            RiskPath tuned = new RiskPath();
            RiskPath plain = new RiskPath();
            own.drawer.unswitched(patient, 9, new SplitMix64(seed), tuned);
            own.drawer.follow(
                    new ConfounderProcess.Course(own.rows, own.firstSwitched[patient], false, new SplitMix64(seed)),
                    9,
                    plain);
            assertThat(tuned.size()).isEqualTo(plain.size());
            for (int k = 0; k < plain.size(); k++) {
                assertThat(tuned.start(k)).isCloseTo(plain.start(k), within(1e-9));
                assertThat(Math.log(tuned.risk(k))).isCloseTo(Math.log(plain.risk(k)), within(1e-9));
            }
        }
    }

    @Property(seed = "1", tries = 10)
    void itGivesTheSameEffectOfASwitch(@ForAll long seed) {
        Case own = new Case(seed);
        for (int row = 0; row < own.rows.size(); row++) {
            if (own.rows.switched[row] == 1 && !own.rows.continuesAfter(row)) {
                assertThat(own.drawer
                                .walk()
                                .orElseThrow()
                                .switchEffectAt(own.rows.patient[row], own.rows.stop[row], new SplitMix64(seed)))
                        .isCloseTo(
                                own.drawer.atEnd(row, true, seed) - own.drawer.atEnd(row, false, seed), within(1e-9));
            }
        }
    }

    @Property(seed = "1", tries = 10)
    void theObservedHazardsAreTheIntegralsAlongEachPath(@ForAll long seed) {
        Case own = new Case(seed);
        double[] tuned = new double[DATA.patients().size()];
        own.drawer.observedHazards(tuned);
        PiecewiseHazard switched = DATA.hazardIn(own.state, Transition.DEATH_AFTER_SWITCH, 1);
        RiskPath path = new RiskPath();
        for (int place : own.switchers) {
            Patient patient = DATA.patients().get(place);
            own.drawer.observed(place, path);
            assertThat(tuned[place])
                    .isCloseTo(path.cumulative(switched, patient.time() - patient.crossoverTime()), within(1e-9));
        }
    }

    private static Trial withVisits(Random random) {
        List<String> ids = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        for (Patient patient : TRIAL.patients()) {
            double last = patient.time() * (random.nextInt(4) == 0 ? random.nextDouble() : 1);
            for (double start = 0; start <= last; start += 0.05 + 0.5 * random.nextDouble()) {
                ids.add(patient.id());
                starts.add(start);
            }
        }
        return TRIAL.withVisits(Visits.of(
                ids,
                starts.stream().mapToDouble(Double::doubleValue).toArray(),
                List.of(Covariate.numeric("x", random.doubles(ids.size()).toArray()))));
    }
}
