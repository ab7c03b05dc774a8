package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.bimm.chart.internal.PathFigures;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Streams;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.internal.posterior.shared.PathBand;
import org.bimm.sampler.internal.posterior.shared.PathCheck;
import org.bimm.sampler.internal.summary.PathFit;
import org.bimm.sampler.internal.summary.PathReview;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Trials in which everyone progresses at time 1 and is seen at each whole time. Half of the control arm switch at time 2. */
class PathChecksTest {
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 100)
            .with(BimmSettings.WARMUP, 10)
            .with(BimmSettings.BRIDGE_SD, Double.POSITIVE_INFINITY)
            .with(Settings.SWITCH_COVARIATES, List.of("x"));

    /** How the confounder changes. The model holds for the first three. */
    enum Path {
        WALK,
        FLAG,
        /** From its first level it goes to each of two others with a chance of 0.35 a visit, switched or not, and stays there. */
        CATEGORY,
        /** A fixed number, measured with error. */
        NOISY,
        /** A walk that rises, and then falls. */
        TURNING,
        /** A flag that stays as it is in two patients of three, and flickers in the third. */
        FLICKERING
    }

    /** The hazard of death after progression is 0.1·exp(harm·x). */
    static Trial trial(Path path, int controls, double harm, long seed) {
        Random random = new Random(Streams.seed(seed, "trial", 0));
        List<Patient> patients = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        for (int i = 0; i < controls + 30; i++) {
            boolean switches = i < controls && i % 2 == 0;
            double own = random.nextGaussian();
            double x = path == Path.WALK || path == Path.TURNING || path == Path.NOISY ? own : 0;
            double death = Patient.NEVER;
            for (int t = 0; t < 8 && t < death; t++) {
                boolean treated = switches && t > 2;
                double u = random.nextDouble();
                double z = random.nextGaussian() / 4;
                x = t < 2
                        ? x
                        : switch (path) {
                            case WALK -> x + (treated ? -0.2 : 0.2) + z;
                            case FLAG -> u < (treated ? 0.1 : 0.25) ? 1 - x : x;
                            case CATEGORY -> x > 0 ? x : u < 0.35 ? 1 : u < 0.7 ? 2 : 0;
                            case NOISY -> own + z;
                            case TURNING -> x + (t < 5 ? 0.15 : -0.15) + z;
                            case FLICKERING -> i % 3 == 0 && u < 0.8 ? 1 - x : x;
                        };
                ids.add("p" + i);
                starts.add((double) t);
                values.add(x);
                double left = -Math.log(random.nextDouble()) / (0.1 * Math.exp(harm * x));
                death = t > 0 && left < 1 ? t + left : death;
            }
            patients.add(new Patient(
                    "p" + i,
                    i < controls ? Arm.CONTROL : Arm.EXPERIMENTAL,
                    Math.min(7.5, death),
                    death < 7.5,
                    1,
                    switches && death > 2 ? 2 : Patient.NEVER,
                    7.5));
        }
        Covariate x = path == Path.CATEGORY
                ? Covariate.categorical(
                        "x",
                        values.stream().map(value -> "g" + value.intValue()).toList())
                : Covariate.numeric(
                        "x", values.stream().mapToDouble(Double::doubleValue).toArray());
        return Trial.of(patients)
                .withVisits(Visits.of(
                        ids, starts.stream().mapToDouble(Double::doubleValue).toArray(), List.of(x)));
    }

    static PathReview.OfArm review(Trial trial) {
        return Bimm.robust()
                .estimate(trial, QUICK)
                .attachment(PathReview.class)
                .orElseThrow()
                .arms()
                .get(0);
    }

    /** At a false-alarm rate of 1%, two alarms in five trials have a chance of 0.001. */
    @ParameterizedTest
    @EnumSource(names = {"WALK", "FLAG", "CATEGORY"})
    void aModelThatHoldsSeldomFails(Path path) {
        assertThat(IntStream.range(0, 5)
                        .mapToObj(seed -> review(trial(path, 100, 0.5, seed))
                                .fit()
                                .confounders()
                                .get(0)))
                .allMatch(check -> check.changes() > 0 && check.pValue() >= 0)
                .filteredOn(PathCheck::fails)
                .hasSizeLessThan(2);
    }

    @ParameterizedTest
    @CsvSource({"NOISY, previous change", "TURNING, time since progression", "FLICKERING, previous change"})
    void aModelThatDoesNotIsWarnedOf(Path path, String cause) {
        Result result = Objects.requireNonNull(Analysis.of(trial(path, 500, 0.5, 1), List.of(Bimm.robust()), QUICK)
                .results()
                .get("bimm-robust"));
        assertThat(result.output(PathFit.class).orElseThrow().confounders()).allMatch(PathCheck::fails);
        assertThat(result.details()).containsKey("confounder_path_check");
        assertThat(result.warnings())
                .anyMatch(
                        text -> text.contains("in the control arm fails its predictive check") && text.contains(cause));
    }

    /** Over three visits the walk falls by 0.6, and would have risen by as much. Each mean change has a standard error near 0.04. */
    @Test
    void theMeansPartAsTheWalksDo() {
        PathReview.OfArm arm = review(trial(Path.WALK, 600, 0, 1));
        PathBand band = arm.means().get().get(0).get(0);
        PathBand.Point start = band.points().get(0);
        PathBand.Point later = after(3, band);
        assertThat(start.median()).isCloseTo(start.observed(), within(1e-9));
        assertThat(later.observed() - start.observed()).isCloseTo(-0.6, within(0.16));
        assertThat(later.median() - start.median()).isCloseTo(0.6, within(0.16));
        assertThat(PathFigures.of(arm, new TimeLabels(Optional.empty())).png()).isNotEmpty();
    }

    /**
     * Of those at the first level, 0.3 stay there at a visit. Independent jumps to the two others would leave 0.65² = 0.42. About 900
     * switchers give that ratio a standard error of 0.025.
     */
    @Test
    void jumpsToTwoLevelsAtOneVisitAreImputedAsOftenAsTheyHappen() {
        List<PathBand> shares =
                review(trial(Path.CATEGORY, 2000, 0, 1)).means().get().get(0);
        assertThat(shares).extracting(PathBand::name).containsExactly("x=g0", "x=g1", "x=g2");
        assertThat(shares.stream().mapToDouble(band -> after(1, band).median()).sum())
                .isCloseTo(1, within(0.02));
        assertThat(after(1, shares.get(0)).median()
                        / shares.get(0).points().get(0).median())
                .isCloseTo(0.3, within(0.075));
    }

    /** A switch changes nothing here, and the third level kills. Unweighted paths would leave half of the switchers at it. */
    @Test
    void theImputedMeansAreOfThoseWhoWouldBeAlive() {
        PathBand.Point worst = after(
                4,
                review(trial(Path.CATEGORY, 1000, 0.9, 1)).means().get().get(0).get(2));
        // Four binomial errors of a share near 0.2, among 100 survivors.
        assertThat(worst.median()).isCloseTo(worst.observed(), within(0.16)).isLessThan(0.35);
    }

    private static PathBand.Point after(double time, PathBand band) {
        return band.points().stream()
                .filter(point -> point.at() > time)
                .findFirst()
                .orElseThrow();
    }
}
