package org.bimm.sampler.internal;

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
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the fit of many draws at once to imputation one by one and the general Cox fit. */
class BatchFitterTest {
    private static final int LANES = 21;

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

    @Property(seed = "1", tries = 600)
    void aLaneThatIsSureEqualsTheGeneralFit(
            @ForAll long seed, @ForAll Clock clock, @ForAll Ties ties, @ForAll boolean completes) {
        Random random = new Random(seed);
        Trial trial = trial(random, clock);
        Settings settings = Settings.defaults()
                .with(Settings.TIES, ties)
                .with(Settings.STRATA, random.nextBoolean() ? List.of("site") : List.of());
        Imputation plan = new Imputation(trial, List.of(Fixtures.controlModel(trial)), settings, completes);
        double[][][] hazards = hazards(random);
        double b = random.nextInt(3) == 0 ? 0 : random.nextGaussian() / 2;
        DrawFitter plain = new DrawFitter(plan).complete("test", 0);
        List<Estimate> expected = new ArrayList<>();
        for (int lane = 0; lane < LANES; lane++) {
            plain.load(hazards, lane);
            plain.impute(b);
            expected.add(OutcomeModel.fit(plain.data(), settings, Result.builder()));
        }
        List<ScoreTable> tables = ScoreTable.of(plan, expected.get(0).logHazardRatio(), Integer.MAX_VALUE);
        BatchFitter batch = new BatchFitter(plan, new DrawFitter(plan).complete("test", 0), tables, LANES);
        IntStream.range(0, LANES).forEach(lane -> batch.load(lane, hazards, lane, b));
        batch.run(LANES);
        int sure = 0;
        for (int lane = 0; lane < LANES; lane++) {
            double estimate = batch.solve(lane);
            if (!Double.isNaN(estimate)) {
                sure++;
                assertThat(estimate).isCloseTo(expected.get(lane).logHazardRatio(), within(1e-9));
                assertThat(Math.sqrt(batch.variance()))
                        .isCloseTo(expected.get(lane).standardError(), withinPercentage(1e-6));
            }
        }
        Statistics.collect(clock, sure > LANES / 2);
        Statistics.coverage(seen -> {
            seen.check(Clock.EXACT, true).percentage(share -> share > 25);
            seen.check(Clock.ROUNDED, true).percentage(share -> share > 5);
        });
    }

    @ParameterizedTest
    @CsvSource({"switch75, false", "switch75, true", "switch100, true"})
    void blocksGiveTheSameFitsWithAndWithoutTables(String name, boolean completes) {
        Trial trial = Fixtures.trial(name).sorted();
        ArmModel model = Fixtures.controlModel(trial);
        Imputation plan = new Imputation(trial, List.of(model), Settings.defaults(), completes);
        double[][][] hazards = {new Chains(1, 2100, 0, 1).run(model, Execution.serial())};
        Centre centre = new Centre(plan, hazards);
        double b = centre.logHazardRatio();
        assertThat(ScoreTable.of(plan, b, 2100)).hasSize(1);
        DrawFits together = DrawFits.at(b, plan, hazards, centre, Execution.onThreads(2));
        DrawFits alone = new DrawFits(2100);
        BlockFitter fitter = new BlockFitter(plan, List.of(), hazards, alone);
        for (int block = 0; block * BlockFitter.size(List.of()) < 2100; block++) {
            fitter.fitAt(block, b, b);
        }
        assertThat(together.logHazardRatio).containsExactly(alone.logHazardRatio, within(1e-9));
        assertThat(together.variance).containsExactly(alone.variance, within(1e-9));
    }

    @Test
    void aLargeTrialWithFewDistinctTimesGetsNoTable() {
        Trial trial = Trial.of(IntStream.range(0, 6000)
                        .mapToObj(
                                i -> Patient.of("p" + i, i % 2 == 0 ? Arm.CONTROL : Arm.EXPERIMENTAL, 2 + i % 3, i < 9))
                        .map(p -> p.arm() == Arm.CONTROL ? p.withSwitch(1) : p)
                        .toList())
                .sorted();
        Imputation plan = new Imputation(trial, List.of(Fixtures.controlModel(trial)), Settings.defaults(), false);
        assertThat(ScoreTable.of(plan, 0, 12_000)).isEmpty();
    }

    @Test
    void aDeathMappedOntoItsCutoffStaysADeath() {
        Trial trial = Fixtures.changed(Fixtures.trial("switch100").sorted(), p -> p.withCutoff(p.time()));
        ArmModel model = Fixtures.controlModel(trial);
        DrawFitter fitter =
                new DrawFitter(new Imputation(trial, List.of(model), Settings.defaults(), true)).complete("test", 0);
        fitter.load(new double[][][] {new Chains(1, 1, 0, 1).run(model, Execution.serial())}, 0);
        fitter.impute(0);
        for (int row = 0; row < trial.size(); row++) {
            assertThat(fitter.data().row(row).event())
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
    private static double[][][] hazards(Random random) {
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
        return new double[][][] {columns};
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
