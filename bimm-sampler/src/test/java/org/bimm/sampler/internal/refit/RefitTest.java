package org.bimm.sampler.internal.refit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Holds the tuned refits to the general Cox fit. */
class RefitTest {
    private static final List<ToDoubleFunction<Random>> TIMES = List.of(
            Random::nextDouble,
            r -> r.nextInt(6),
            r -> r.nextInt(40) * (1 + 1e-12 * r.nextDouble()),
            r -> r.nextInt(300),
            r -> Math.exp(8 * r.nextGaussian()));

    @Property(seed = "1", tries = 3000)
    void theTwoArmRefitEqualsTheGeneralFit(@ForAll long seed, @ForAll Ties ties) {
        compare(new Random(seed), ties, false);
    }

    @Property(seed = "2")
    void theCovariateRefitEqualsTheGeneralFit(@ForAll long seed, @ForAll Ties ties) {
        compare(new Random(seed), ties, true);
    }

    /** It stops within a twentieth of a standard error, and its last step removes at least nine tenths of that. */
    @Property(seed = "3", tries = 100)
    void theNearbyRefitIsWithinItsToleranceOfTheGeneralFit(@ForAll long seed, @ForAll Ties ties, @ForAll boolean tied) {
        Random random = new Random(seed);
        int n = 300;
        DoubleUnaryOperator round = time -> tied ? Math.ceil(20 * time) : time;
        double[] time = DoubleStream.generate(random::nextExponential)
                .limit(n)
                .map(round)
                .toArray();
        Trial trial = Trial.of(IntStream.range(0, n)
                .mapToObj(i -> Patient.of("p" + i, i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL, time[i], i % 5 > 0))
                .toList());
        int[] moving = trial.rows(p -> p.arm() == Arm.CONTROL && random.nextBoolean());
        int[] strata = random.ints(n, 0, 1 + random.nextInt(3)).toArray();
        Design covariates = Design.of("y", random.doubles(n).toArray())
                .and(Design.of("z", random.doubles(n).toArray()));
        Design design = Design.of(
                        "arm", IntStream.range(0, n).mapToDouble(i -> i % 2).toArray())
                .and(covariates);
        boolean[] event = new boolean[n];
        IntStream.range(0, n).forEach(i -> event[i] = i % 5 > 0);
        boolean[] movedEvent = new boolean[moving.length];
        IntStream.range(0, moving.length).forEach(slot -> movedEvent[slot] = event[moving[slot]]);
        double[] observed = Arrays.stream(moving).mapToDouble(row -> time[row]).toArray();
        RefitWorker refit = new Refits(trial, moving, observed, strata, covariates, ties)
                .around(observed, movedEvent, 0, 10)
                .get();
        for (int draw = 0; draw < 10; draw++) {
            double factor = Math.exp(0.4 * random.nextGaussian());
            double[] moved = Arrays.stream(observed)
                    .map(own -> tied ? Math.ceil(own * factor) : own * factor)
                    .toArray();
            for (int slot = 0; slot < moving.length; slot++) {
                time[moving[slot]] = moved[slot];
                event[moving[slot]] = movedEvent[slot] = random.nextInt(20) == 0 ? !movedEvent[slot] : movedEvent[slot];
            }
            double[] estimate = new double[1];
            double[] variance = new double[1];
            refit.add(moved, movedEvent, 0, false);
            refit.finish(estimate, variance, 0);
            RegressionFit general = Cox.fit(SurvivalData.of(time, event).withStrata(strata), design, ties);
            assertThat(estimate[0]).isCloseTo(general.coefficient(0), within(0.005 * general.standardError(0)));
            assertThat(Math.sqrt(variance[0])).isCloseTo(general.standardError(0), withinPercentage(0.5));
        }
    }

    private static void compare(Random random, Ties ties, boolean withCovariate) {
        int n = withCovariate ? 40 + random.nextInt(100) : 2 + random.nextInt(random.nextBoolean() ? 12 : 300);
        ToDoubleFunction<Random> draw = TIMES.get(random.nextInt(TIMES.size()));
        Trial trial = Trial.of(IntStream.range(0, n)
                .mapToObj(i -> Patient.of(
                        "p" + i,
                        i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL,
                        draw.applyAsDouble(random),
                        random.nextInt(4) > 0))
                .toList());
        boolean bothArms = random.nextInt(3) == 0;
        double share = random.nextDouble() * 1.2;
        int[] moving = trial.rows(p -> (bothArms || p.arm() == Arm.CONTROL) && random.nextDouble() < share);
        int[] strata = random.ints(n, 0, random.nextBoolean() ? 1 : 3).toArray();
        Design covariates = withCovariate ? Design.of("z", random.doubles(n).toArray()) : Design.empty();
        SingleRefit refit = (withCovariate
                        ? CovariateRefit.prepare(trial, moving, strata, ties, covariates)
                        : TwoArmRefit.prepare(Stratum.of(trial, moving, strata, ties), n))
                .get();
        double[] time = trial.patients().stream().mapToDouble(Patient::time).toArray();
        boolean[] event = new boolean[n];
        IntStream.range(0, n).forEach(i -> event[i] = trial.patient(i).event());
        double[] movedTime = new double[moving.length];
        boolean[] movedEvent = new boolean[moving.length];
        // Three imputations, each followed by two slight moves.
        for (int round = 0; round < 9; round++) {
            ToDoubleFunction<Random> imputed = round == 6 ? TIMES.get(random.nextInt(TIMES.size())) : draw;
            boolean nearby = round % 3 > 0;
            double reach = 0.05 * random.nextDouble();
            for (int slot = 0; slot < moving.length; slot++) {
                time[moving[slot]] = movedTime[slot] = nearby
                        ? movedTime[slot] * (random.nextBoolean() ? 1 : Math.exp(reach * random.nextGaussian()))
                        : imputed.applyAsDouble(random);
                event[moving[slot]] = movedEvent[slot] = nearby ? movedEvent[slot] : random.nextInt(3) > 0;
            }
            Design design = Design.of(
                            "arm",
                            trial.patients().stream()
                                    .mapToDouble(p -> p.arm().indicator())
                                    .toArray())
                    .and(covariates);
            RegressionFit general = Cox.fit(SurvivalData.of(time, event).withStrata(strata), design, ties);
            double guess = random.nextGaussian() * (round == 0 ? 2 : 0.1);
            if (round == 3 && general.problem(0).isEmpty()) {
                guess += general.coefficient(0);
            }
            double tuned =
                    nearby ? refit.fitNearby(movedTime, movedEvent, guess) : refit.fit(movedTime, movedEvent, guess);
            if (general.problem(0).isPresent()) {
                assertThat(tuned).isNaN();
            } else {
                assertThat(tuned).isCloseTo(general.coefficient(0), within(1e-9));
                assertThat(Math.sqrt(refit.variance())).isCloseTo(general.standardError(0), withinPercentage(1e-6));
            }
        }
    }
}
