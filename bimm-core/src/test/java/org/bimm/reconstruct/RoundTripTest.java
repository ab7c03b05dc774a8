package org.bimm.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.reconstruct.Reconstruction.Points;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Cohort;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated patients are published as a curve with numbers at risk every 6 months, and then reconstructed. */
class RoundTripTest {
    private static final int PATIENTS = 300;
    private static final double END = 36;
    private static final int TRIALS = 10;

    /** Deaths are Weibull with a median of 13 months. Times are rounded up to the unit, if it is not 0. */
    private static Cohort simulate(int seed, double dropout, double unit) {
        Random random = new Random(7919L * seed);
        double[] times = new double[PATIENTS];
        boolean[] events = new boolean[PATIENTS];
        for (int i = 0; i < PATIENTS; i++) {
            double death = 18 * Math.pow(-Math.log(random.nextDouble()), 1 / 1.2);
            double time = Math.min(death, Math.min(END, -Math.log(random.nextDouble()) / dropout));
            events[i] = time == death;
            times[i] = unit > 0 ? unit * Math.ceil(time / unit) : time;
        }
        return Cohort.of(times, events);
    }

    private static KaplanMeier curve(Cohort cohort) {
        return KaplanMeier.of(SurvivalData.of(cohort.times(), cohort.events()));
    }

    private static Map<Double, Integer> atRisk(Cohort cohort, boolean withTheDying) {
        Map<Double, Integer> table = new TreeMap<>();
        for (double at : grid(6)) {
            table.put(at, (int) Arrays.stream(cohort.times())
                    .filter(time -> withTheDying ? time >= at : time > at)
                    .count());
        }
        return table;
    }

    private static double[] grid(double gap) {
        return IntStream.rangeClosed(0, (int) (END / gap))
                .mapToDouble(i -> i * gap)
                .toArray();
    }

    private static DigitisedCurve readAt(Cohort cohort, double[] times) {
        return DigitisedCurve.of(
                times, Arrays.stream(times).map(curve(cohort)::survival).toArray());
    }

    private static DigitisedCurve everyStep(Cohort cohort, boolean bothCorners) {
        KaplanMeier curve = curve(cohort);
        double[] feet = DoubleStream.concat(Arrays.stream(cohort.deaths()), DoubleStream.of(0, END))
                .distinct()
                .toArray();
        double[] tops = bothCorners ? feet : new double[0];
        return DigitisedCurve.of(
                DoubleStream.concat(Arrays.stream(feet), Arrays.stream(tops)).toArray(),
                DoubleStream.concat(
                                Arrays.stream(feet).map(curve::survival),
                                Arrays.stream(tops).map(time -> curve.survival(time - 1e-6)))
                        .toArray());
    }

    private static void assertGivesBack(double dropout, double unit, Function<Cohort, Reconstruction> publish) {
        assertGivesBack(0.5, dropout, unit, publish);
    }

    /**
     * The events and the exposure are what a prior takes from a cohort. Each one's relative standard error is about
     * 1/√deaths, and in every trial the reconstruction must be within the given number of those.
     */
    private static void assertGivesBack(
            double standardErrors, double dropout, double unit, Function<Cohort, Reconstruction> publish) {
        for (int seed = 1; seed <= TRIALS; seed++) {
            Cohort truth = simulate(seed, dropout, unit);
            Cohort found = publish.apply(truth).cohort();
            double allowed = standardErrors / Math.sqrt(truth.deaths().length);
            assertThat(found.size()).isEqualTo(PATIENTS);
            assertThat((double) found.deaths().length / truth.deaths().length)
                    .as("deaths in trial %d", seed)
                    .isCloseTo(1, within(allowed));
            assertThat(Arrays.stream(found.times()).sum()
                            / Arrays.stream(truth.times()).sum())
                    .as("exposure in trial %d", seed)
                    .isCloseTo(1, within(allowed));
        }
    }

    @ParameterizedTest
    @CsvSource({"6,0", "6,0.02", "3,0", "3,0.02", "1,0", "1,0.02", "12,0", "4,0", "4,0.02", "9,0", "9,0.02"})
    void readingsOnAGridGiveBackTheEventsAndExposure(double gap, double dropout) {
        assertGivesBack(
                dropout,
                0,
                truth -> Reconstruction.of(readAt(truth, grid(gap)), atRisk(truth, true), OptionalInt.empty()));
    }

    /** Survival at every second time of the table is unknown, so deaths and dropouts can only be told apart roughly. */
    @ParameterizedTest
    @CsvSource({"0", "0.03125"})
    void aGridCoarserThanTheTableIsWithinAStandardErrorUnderDropout(double unit) {
        assertGivesBack(
                1,
                0.02,
                unit,
                truth -> Reconstruction.of(readAt(truth, grid(12)), atRisk(truth, true), OptionalInt.empty()));
    }

    @ParameterizedTest
    @CsvSource({"6", "3"})
    void soDoReadingsOfTimesTiedByTheDay(double gap) {
        assertGivesBack(
                0.02,
                1.0 / 32,
                truth -> Reconstruction.of(readAt(truth, grid(gap)), atRisk(truth, true), OptionalInt.empty()));
    }

    @ParameterizedTest
    @CsvSource({"0,false", "0,true", "0.25,false", "0.25,true", "1,true", "3,false", "3,true"})
    void soDoesEveryStep(double unit, boolean bothCorners) {
        assertGivesBack(
                0.02,
                unit,
                truth -> Reconstruction.of(everyStep(truth, bothCorners), atRisk(truth, true), OptionalInt.empty()));
    }

    /** With a death in every month, the feet of the steps are also a grid, and dropout lets either fit the counts. */
    @Test
    void stepsThatCouldBeReadingsGetAWarningAndCanBeDeclared() {
        Cohort truth = simulate(1, 0.02, 1);
        assertThat(Reconstruction.of(everyStep(truth, false), atRisk(truth, true), OptionalInt.empty())
                        .warnings())
                .anyMatch(warning -> warning.contains("`points steps`"));
        assertGivesBack(
                0.02,
                1,
                each -> Reconstruction.of(
                        everyStep(each, false), atRisk(each, true), OptionalInt.empty(), Points.STEPS));
    }

    @Test
    void aFootClickedLeftOfItsTopIsOneStep() {
        DigitisedCurve curve = DigitisedCurve.of(new double[] {0, 4.01, 3.99, 10}, new double[] {1, 1, 0.7, 0.7});
        assertThat(Reconstruction.of(curve, Map.of(0.0, 10), OptionalInt.empty())
                        .cohort()
                        .deaths())
                .containsExactly(new double[] {4, 4, 4}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"0,false", "0,true", "0.25,false", "1,false", "1,true", "3,false", "6,false", "6,true"})
    void withoutDropoutEveryStepGivesBackEachDeath(double unit, boolean bothCorners) {
        for (int seed = 1; seed <= TRIALS; seed++) {
            Cohort truth = simulate(seed, 0, unit);
            Reconstruction found =
                    Reconstruction.of(everyStep(truth, bothCorners), atRisk(truth, true), OptionalInt.empty());
            assertThat(found.cohort().deaths()).as("trial %d", seed).containsExactly(truth.deaths());
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "3", "6"})
    void soItDoesIfTheCountsLeaveOutThoseWhoDieAtTheirTimes(double unit) {
        for (int seed = 1; seed <= TRIALS; seed++) {
            Cohort truth = simulate(seed, 0, unit);
            Map<Double, Integer> remaining = atRisk(truth, false);
            // That count is 0, and would not say that the survivors were all censored at the very end.
            remaining.remove(END);
            Reconstruction found = Reconstruction.of(everyStep(truth, true), remaining, OptionalInt.empty());
            assertThat(found.cohort().deaths()).as("trial %d", seed).containsExactly(truth.deaths());
        }
    }

    @Test
    void pointsOnTheTimesAtRiskWorkedOutOnPaper() {
        DigitisedCurve curve = DigitisedCurve.of(new double[] {0, 6, 12, 18}, new double[] {1, 0.7, 0.4, 0.2});
        Map<Double, Integer> atRisk = Map.of(0.0, 100, 6.0, 70, 12.0, 40, 18.0, 20);
        // Nobody is censored: 30, 30 and 20 die.
        Reconstruction read = Reconstruction.of(curve, atRisk, OptionalInt.empty());
        assertThat(read.points()).isEqualTo(Points.READINGS);
        assertThat(read.cohort().deaths()).hasSize(80);
        assertThat(atRisk(read.cohort(), true)).containsAllEntriesOf(atRisk);
        assertThat(read.largestError()).isCloseTo(0, within(1e-12));
        assertThat(read.warnings()).singleElement().asString().contains("48 events, not 80");
        // As steps, 21 of 70 die at month 6, 17 of 40 at month 12, and 10 of 20 at month 18: 48 in all.
        Reconstruction told = Reconstruction.of(curve, atRisk, OptionalInt.of(80));
        assertThat(told.warnings()).isEmpty();
        assertThat(Reconstruction.of(curve, atRisk, OptionalInt.of(48)).points())
                .isEqualTo(Points.STEPS);
    }

    @Test
    void nobodyIsFollowedPastTheLastReading() {
        Cohort truth = simulate(1, 0, 0);
        Reconstruction found =
                Reconstruction.of(readAt(truth, new double[] {0, 6, 12}), atRisk(truth, true), OptionalInt.empty());
        assertThat(Arrays.stream(found.cohort().times()).max()).hasValue(12);
        assertThat(found.warnings()).anyMatch(warning -> warning.startsWith("The curve ends at 12"));
    }
}
