package org.bimm.sampler.internal.refit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;
import org.bimm.Execution;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.sampler.internal.Fixtures;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.inference.DrawFits;
import org.bimm.sampler.internal.inference.Inference;
import org.bimm.sampler.internal.inference.Refitter;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.sort.SortingNetwork;
import org.bimm.stage.IntervalRule;
import org.bimm.stage.Pooling;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the fit of many draws at once to imputation one by one and the general Cox fit. */
class BatchRefitTest {
    private static final int LANES = 48;

    enum Clock {
        EXACT(time -> time),
        ROUNDED(time -> Math.ceil(5 * time) / 5),
        /** The early times are closer together than keys can tell. */
        SKEWED(time -> time < 1 ? Math.pow(time, 9) : time);

        @SuppressWarnings("ImmutableEnumChecker") // a pure function
        final DoubleUnaryOperator read;

        Clock(DoubleUnaryOperator read) {
            this.read = read;
        }
    }

    @Property(seed = "1", tries = 300)
    void everyLaneEqualsTheGeneralFit(
            @ForAll long seed, @ForAll Clock clock, @ForAll Ties ties, @ForAll boolean completes) {
        Random random = new Random(seed);
        Trial trial = trial(random, clock);
        Settings settings = Settings.defaults()
                .with(Settings.TIES, ties)
                .with(Settings.STRATA, random.nextBoolean() ? List.of("site") : List.of());
        ImputationPlan plan =
                Fixtures.imputation(trial, new HazardDraws(Fixtures.controlModel(trial), hazards(random)), completes);
        double b = random.nextInt(3) == 0 ? 0 : random.nextGaussian() / 2;
        List<Stratum> strata = Stratum.of(
                trial,
                plan.moving(),
                Regressors.strata(trial, settings.get(Settings.STRATA), trial.rows(p -> true)),
                ties);
        double guess = OutcomeModel.fit(AdjustedData.observed(trial), settings, Result.builder())
                .logHazardRatio();
        Counting alone = new Counting(TwoArmRefit.prepare(strata, trial.size()).get());
        RefitWorker batch = new BatchRefit(
                ScoreTable.of(strata, plan.limits(), guess, Integer.MAX_VALUE),
                alone,
                trial.size(),
                plan.moving().length);
        Imputer imputer = plan.imputer();
        List<Estimate> expected = new ArrayList<>();
        for (int lane = 0; lane < LANES; lane++) {
            imputer.load(lane);
            imputer.impute(b);
            expected.add(OutcomeModel.fit(plan.data(imputer), settings, Result.builder()));
            batch.add(imputer.times(), imputer.events(), guess, false);
        }
        double[] estimates = new double[LANES];
        double[] variances = new double[LANES];
        batch.finish(estimates, variances, 0);
        for (int lane = 0; lane < LANES; lane++) {
            assertThat(estimates[lane]).isCloseTo(expected.get(lane).logHazardRatio(), within(1e-9));
            assertThat(Math.sqrt(variances[lane]))
                    .isCloseTo(expected.get(lane).standardError(), withinPercentage(1e-6));
        }
        int sure = LANES - alone.fits;
        Statistics.collect(clock, sure > LANES / 2);
        Statistics.coverage(seen -> {
            seen.check(Clock.EXACT, true).percentage(share -> share > 25);
            seen.check(Clock.ROUNDED, true).percentage(share -> share > 5);
        });
    }

    /** Counts the trials that a batch leaves to be fitted alone. */
    private static final class Counting implements SingleRefit {
        private final SingleRefit refit;
        int fits;

        Counting(SingleRefit refit) {
            this.refit = refit;
        }

        @Override
        public double fit(double[] time, boolean[] event, double guess) {
            fits++;
            return refit.fit(time, event, guess);
        }

        @Override
        public double variance() {
            return refit.variance();
        }
    }

    @ParameterizedTest
    @CsvSource({"switch75, false", "switch75, true", "switch100, true"})
    void aRunInBatchesEqualsOneWithout(String name, boolean completes) {
        Trial trial = Fixtures.trial(name).sorted();
        HazardDraws draws = Fixtures.sample(trial, 2100);
        ImputationPlan plan = Fixtures.imputation(trial, draws, completes);
        Refits refits = Fixtures.refits(plan);
        assertThat(refits.near(0, 2100).get().capacity()).isGreaterThan(1);
        DrawFits together = new Inference(IntervalRule.INVERT_TEST, Pooling.rubin(), 0.95)
                .infer(new Refitter(plan, refits, Execution.onThreads(2)))
                .fits();
        Imputer imputer = plan.imputer();
        RefitWorker alone = refits.oneByOne();
        double[] estimates = new double[2100];
        double[] variances = new double[2100];
        for (int draw = 0; draw < 2100; draw++) {
            if (draw % 250 == 0) {
                imputer.useStream("completion", draw / 250);
            }
            imputer.load(draw);
            imputer.impute(together.imputedWith()[draw]);
            alone.add(imputer.times(), imputer.events(), 0, false);
            alone.finish(estimates, variances, draw);
        }
        assertThat(together.logHazardRatio()).containsExactly(estimates, within(1e-9));
        assertThat(together.variance()).containsExactly(variances, within(1e-9));
    }

    @Test
    void aLargeTrialWithFewDistinctTimesGetsNoTable() {
        Trial trial = Trial.of(IntStream.range(0, 6000)
                        .mapToObj(
                                i -> Patient.of("p" + i, i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL, 2 + i % 3, i < 9))
                        .map(p -> p.arm() == Arm.CONTROL ? p.withSwitch(1) : p)
                        .toList())
                .sorted();
        ImputationPlan plan = Fixtures.imputation(trial, Fixtures.sample(trial, 1), false);
        assertThat(Fixtures.refits(plan).near(0, 12_000).get().capacity()).isOne();
    }

    @Test
    void aDeathMappedOntoItsCutoffStaysADeath() {
        Trial trial = Fixtures.changed(Fixtures.trial("switch100").sorted(), p -> p.withCutoff(p.time()));
        ImputationPlan plan = Fixtures.imputation(trial, Fixtures.sample(trial, 1), true);
        Imputer imputer = plan.imputer();
        imputer.load(0);
        imputer.impute(0);
        for (int row = 0; row < trial.size(); row++) {
            assertThat(plan.data(imputer).row(row).event())
                    .isEqualTo(trial.patient(row).event());
        }
    }

    @Property(seed = "2", tries = 200)
    void theNetworkSortsEveryColumn(@ForAll long seed, @ForAll @IntRange(max = 300) int rows) {
        Random random = new Random(seed);
        int[][] table = new int[rows][];
        int bound = random.nextBoolean() ? 2 : Integer.MAX_VALUE;
        Arrays.setAll(table, row -> random.ints(LANES, 0, bound).toArray());
        int[][] expected = new int[LANES][];
        Arrays.setAll(expected, c -> IntStream.of(column(table, c)).sorted().toArray());
        new SortingNetwork(rows).sort(table, LANES);
        for (int c = 0; c < LANES; c++) {
            assertThat(column(table, c)).isEqualTo(expected[c]);
        }
    }

    private static int[] column(int[][] table, int c) {
        return Arrays.stream(table).mapToInt(row -> row[c]).toArray();
    }

    /** Mostly alike, so that the fits are near the table's guess; now and then a hazard all but vanishes. */
    private static double[][] hazards(Random random) {
        double[][] columns = new double[20][LANES];
        for (double[] column : columns) {
            double typical = 0.2 + random.nextDouble();
            Arrays.setAll(
                    column,
                    lane -> typical
                            * (lane > 0 && random.nextInt(50) == 0
                                    ? Math.pow(0.1, random.nextInt(20))
                                    : Math.exp(0.05 * random.nextGaussian())));
        }
        return columns;
    }

    private static Trial trial(Random random, Clock clock) {
        int n = 60 + random.nextInt(200);
        double share = random.nextBoolean() ? 1 : random.nextDouble();
        boolean waits = random.nextBoolean();
        double closes = random.nextBoolean() ? 5 : Patient.NEVER;
        List<Patient> patients = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            double end = Math.min(closes, 6 * random.nextDouble());
            Patient patient = Patient.of(
                            "p" + i,
                            i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL,
                            clock.read.applyAsDouble(end),
                            end < closes && random.nextInt(4) > 0)
                    .withCutoff(closes);
            if (i % 2 == 0 && random.nextInt(4) > 0) {
                double progression = end * random.nextDouble();
                double wait = waits ? (end - progression) * Math.max(0, random.nextDouble() - 0.5) : 0;
                double switches = clock.read.applyAsDouble(progression + wait);
                patient = switches < patient.time()
                        ? patient.withProgression(clock.read.applyAsDouble(progression))
                                .withSwitch(random.nextDouble() < share ? switches : Patient.NEVER)
                        : patient;
            }
            patients.add(patient);
        }
        double[] site = random.ints(n, 0, 3).asDoubleStream().toArray();
        return Trial.of(patients, List.of(Covariate.numeric("site", site))).sorted();
    }
}
