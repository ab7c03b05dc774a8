package org.bimm.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.check.Calibration.Shape;
import org.bimm.diagnostics.internal.ColumnNames;
import org.bimm.draws.Draws;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Streams;
import org.bimm.model.GammaPrior;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardModels;
import org.bimm.report.CalibrationReport;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.internal.posterior.ModelData;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The outside sampler here draws lambda3[1] from its conjugate posterior. Each passing case is one seeded run, with a false-alarm rate of 1%. */
class CalibrationFilesTest {
    private static final int SIMULATIONS = 60;
    private static final String NAME = "lambda3[1]";
    private static final Settings SMALL = Settings.defaults().with(Calibration.PATIENTS, 40);

    @TempDir
    static Path folder;

    @BeforeAll
    static void export() {
        CalibrationFiles.export(Pipeline.published(), SMALL.with(Calibration.SIMULATIONS, SIMULATIONS), folder);
    }

    @BeforeEach
    void removeDraws() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                if (file.toString().matches(".*draws[^/\\\\]*")) {
                    Files.delete(file);
                }
            }
        }
    }

    @Test
    void aRightSamplerPassesAndWhatItLeavesOutIsNamed() throws IOException {
        Calibration calibration = sample(100, 1, 1, 1);
        assertThat(calibration.passed()).isTrue();
        assertThat(calibration.tally().draws()).isEqualTo(99);
        assertThat(calibration.tally().absent()).hasSize(11).doesNotContain(NAME);
        assertThat(calibration.variables()).extracting(Calibration.Ranks::name).containsExactly(NAME, "log_likelihood");
        assertThat(CalibrationReport.of(calibration).json()).contains("says nothing of the 11 variables");
        assertThatThrownBy(CalibrationFilesTest::export).hasMessageContaining("holds draws");
    }

    @Test
    void eachFaultIsNamed() throws IOException {
        assertThat(shape(sample(40, 9, 1, 1))).isEqualTo(Shape.TOO_NARROW);
        assertThat(shape(sample(40, 0.1, 1, 1))).isEqualTo(Shape.TOO_WIDE);
        assertThat(shape(sample(40, 1, 1.4, 1))).isEqualTo(Shape.TOO_HIGH);
        assertThat(shape(sample(40, 1, 0.7, 1))).isEqualTo(Shape.TOO_LOW);
    }

    @Test
    void aSamplerThatIgnoresTheDataFailsOnTheLikelihoodAlone() throws IOException {
        GammaVariates gamma = new GammaVariates(Streams.of(1, "prior", 0));
        for (int n = 1; n <= SIMULATIONS; n++) {
            write(
                    "draws-" + n + ".csv",
                    IntStream.range(0, 40).mapToDouble(k -> gamma.next(2, 4)).toArray());
        }
        assertThat(rank().variables()).extracting(Calibration.Ranks::passed).containsExactly(true, false);
    }

    @Test
    void everySimulationThatCannotBeRankedIsCounted() throws IOException {
        sample(100, 1, 1, 1);
        Files.move(folder.resolve("draws-2.csv"), folder.resolve("draws_2.csv"));
        write("draws-3.csv", 1, 2, 3);
        write("draws-4.csv", 1, Double.NaN);
        Files.writeString(folder.resolve("draws-5.csv"), "a,b\n1,2\n1,x\n");
        Files.writeString(folder.resolve("draws-6.csv"), "a\n1\n");
        Calibration calibration = rank();
        assertThat(calibration.tally().unranked())
                .isEqualTo(Map.of(
                        "missing", List.of(2),
                        "short", List.of(3),
                        "not_finite", List.of(4),
                        "unreadable", List.of(5),
                        "lacks_variables", List.of(6)));
        assertThat(calibration.variables()).allMatch(Calibration.Ranks::passed);
        assertThat(calibration.passed()).isFalse();
        assertThat(CalibrationReport.of(calibration).json()).contains("Incomplete: 5 of 60", "draws_2.csv");

        write("draws-1-1.csv", 1);
        assertThatThrownBy(CalibrationFilesTest::rank).hasMessageContaining("both draws-1-1.csv and draws-1.csv");
        write("draws-0.csv", 1);
        assertThatThrownBy(CalibrationFilesTest::rank).hasMessageContaining("belongs to no simulation");
    }

    /** Repeating each of 24 draws ten times leaves an ESS of about 24. */
    @Test
    void correlatedDrawsAreThinnedFurtherOrRefused() throws IOException {
        Calibration sticky = sample(24, 1, 1, 10);
        assertThat(sticky.tally().draws()).isEqualTo(19);
        assertThat(sticky.passed()).isTrue();
        assertThat(sticky.warnings()).anyMatch(warning -> warning.contains("thinned to 19"));
        assertThatThrownBy(() -> sample(5, 1, 1, 30)).hasMessageContaining("too correlated");
    }

    @Test
    void otherProgramsNamesAreUnderstood() {
        List<String> ours = List.of("a[1]", "a[2]", "b[x1]", "c");
        for (List<String> theirs : List.of(
                ours,
                List.of("a.1.", "a.2.", "b.x1.", "c"),
                List.of("a.1", "a.2", "b.1", "c"),
                List.of("a[0]", "a[1]", "b", "c"),
                List.of("('a[0]', 0)", "('a[1]', 1)", "('b[0]', 'x1')", "c"),
                List.of(
                        "('posterior', 'a[0]', 0)",
                        "('posterior', 'a[1]', 1)",
                        "('posterior', 'b[0]', 0)",
                        "('posterior', 'c')"))) {
            assertThat(ColumnNames.match(ours, theirs).values()).containsExactlyElementsOf(theirs);
        }
        assertThat(ColumnNames.match(ours, List.of("('prior', 'c')", "a"))).isEmpty();
        assertThatThrownBy(() -> ColumnNames.match(ours, List.of("a.1", "a[1]")))
                .hasMessageContaining("keep one");
    }

    /** Progression is a hundred times as fast in every other truth, and that must show in the trial of the same number. */
    @Test
    void eachOfTheUsersTruthsGetsItsOwnTrial(@TempDir Path own) throws IOException {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (String name : List.of("lambda1", "lambda2", "lambda2_star", "tau")) {
            columns.put(name, new Random(1).doubles(20, 0.9, 1.1).toArray());
        }
        columns.put(
                "lambda3",
                IntStream.range(0, 20).mapToDouble(k -> k % 2 == 0 ? 0.1 : 10).toArray());
        Draws truths = Draws.of(1, columns);
        assertThat(CalibrationFiles.export(Pipeline.published(), SMALL, truths, own)
                        .variables())
                .containsExactly("lambda1[1]", "lambda3[1]", "lambda2[1]", "lambda2_star[1]", "tau");
        for (int n = 1; n <= 20; n++) {
            JsonNode data = data(own, n);
            assertThat(data.get("lambda3_events").get(0).asInt() > 20).isEqualTo(n % 2 == 0);
            assertThat(data.has("lambda3_prior_shape")).isFalse();
        }
        assertThatThrownBy(() -> CalibrationFiles.export(Bimm.robust(), SMALL, truths, own))
                .hasMessageContaining("lacks switch_effect");
        assertThatThrownBy(() -> CalibrationFiles.export(
                        Pipeline.published(), SMALL.with(BimmSettings.CUTS, Cuts.of(1)), truths, own))
                .hasMessageContaining("makes 2 pieces");
        assertThatThrownBy(() -> CalibrationFiles.export(
                        Pipeline.published(), SMALL.with(BimmSettings.PRIOR, new GammaPrior(1, 1)), truths, own))
                .hasMessageContaining("`prior` does not go with");
        assertThatThrownBy(() -> CalibrationFiles.export(
                        Pipeline.published(), SMALL, truths.with("lambda1", new double[20]), own))
                .hasMessageContaining("above 0");
    }

    @Test
    void theRowsAddUpToTheEventsAndExposure() {
        Settings settings = SMALL.with(Calibration.COVARIATES, 2);
        for (Simulations simulations : List.of(
                Simulations.of(Bimm.robust(), settings),
                Simulations.of(Pipeline.published(), settings.with(BimmSettings.MODEL, HazardModels.frailty())))) {
            PriorTrial trial = simulations.trial(0);
            JsonNode data = new ObjectMapper().valueToTree(ModelData.of(trial.model));
            double[][] left = new double[2][6];
            for (int i = 0; i < data.get("lambda2_rows").asInt(); i++) {
                int cell = 3 * data.at("/lambda2_row_switched/" + i).asInt()
                        + data.at("/lambda2_row_piece/" + i).asInt()
                        - 1;
                left[0][cell] += data.at("/lambda2_row_event/" + i).asInt();
                left[1][cell] += data.at("/lambda2_row_stop/" + i).asDouble()
                        - data.at("/lambda2_row_start/" + i).asDouble();
                assertThat(data.at("/lambda2_row_x/" + i + "/"
                                        + (data.get("lambda2_regressors").asInt() - 1))
                                .asDouble())
                        .isEqualTo(trial.covariates[1][
                                data.at("/lambda2_row_patient/" + i).asInt() - 1]);
            }
            for (int cell = 0; cell < 6; cell++) {
                String hazard = cell < 3 ? "/lambda2" : "/lambda2_star";
                assertThat(left[0][cell])
                        .isEqualTo(data.at(hazard + "_events/" + cell % 3).asDouble());
                assertThat(left[1][cell])
                        .isCloseTo(data.at(hazard + "_exposure/" + cell % 3).asDouble(), within(1e-9));
            }
        }
    }

    /** Of 500 runs with each fault that is said to be caught 80% of the time, that share fail, give or take four binomial errors. */
    @Test
    void theFaultsThatItNamesAreCaughtAsOftenAsItSays() {
        Calibration.Detectable faults = judge(new int[SIMULATIONS]).detectable();
        Uniformity test = new Uniformity(SIMULATIONS, 20);
        int[][] band = test.band(Calibration.FALSE_ALARM_RATE);
        Random random = new Random(1);
        for (double[] fault : new double[][] {{faults.shift(), 1}, {0, faults.narrow()}, {0, faults.wide()}}) {
            int caught = 0;
            for (int run = 0; run < 500; run++) {
                int[] ranks = new int[SIMULATIONS];
                for (int n = 0; n < SIMULATIONS; n++) {
                    double truth = random.nextGaussian();
                    for (int k = 0; k < 19; k++) {
                        ranks[n] += fault[0] + fault[1] * random.nextGaussian() < truth ? 1 : 0;
                    }
                }
                int[] counts = test.counts(ranks);
                caught +=
                        IntStream.range(0, 19).anyMatch(k -> counts[k] < band[k][0] || counts[k] > band[k][1]) ? 1 : 0;
            }
            assertThat(caught / 500.0).isCloseTo(0.8, within(4 * Math.sqrt(0.16 / 500)));
        }
    }

    /** Among 19 draws, the central 90% is ranks 1 to 18, and the central 50% is 5 to 14. */
    @Test
    void coverageIsTheShareOfCentralRanks() {
        Calibration.Ranks ranks =
                judge(new int[] {0, 1, 4, 5, 9, 14, 15, 18, 19, 19}).variables().get(0);
        assertThat(ranks.coverage(0.9)).isCloseTo(0.7, within(1e-12));
        assertThat(ranks.coverage(0.5)).isCloseTo(0.3, within(1e-12));
        assertThatThrownBy(() -> ranks.coverage(0.95)).hasMessageContaining("No central interval");
    }

    @Test
    void aSmallPValueThatPassesAmongManyVariablesIsExplained() {
        int[] even = IntStream.range(0, SIMULATIONS).map(n -> n % 20).toArray();
        int[] odd = even.clone();
        Arrays.fill(odd, 1, 10, 0);
        Calibration calibration =
                judge(Stream.concat(Stream.of(odd), Stream.generate(() -> even).limit(50))
                        .toArray(int[][]::new));
        assertThat(calibration.passed()).isTrue();
        assertThat(calibration.variables().get(0).pValue()).isLessThan(0.01);
        assertThat(CalibrationReport.of(calibration).text().replace('\n', ' '))
                .contains("doubtful: too", "Taken alone, v0");
    }

    private static Calibration judge(int[]... ranks) {
        Map<String, int[]> named = new LinkedHashMap<>();
        for (int[] own : ranks) {
            named.put("v" + named.size(), own);
        }
        return new Calibration(new Ranking(
                Map.of(),
                named,
                new Calibration.Tally(ranks[0].length, 19, 0, Map.of(), List.of()),
                1,
                List.of(),
                true));
    }

    private static Shape shape(Calibration calibration) {
        assertThat(calibration.passed()).isFalse();
        return calibration.shape(calibration.variables().get(0));
    }

    /** Multiplies the posterior's precision, and then its draws, and repeats each draw. */
    private static Calibration sample(int count, double precision, double multiple, int repeats) throws IOException {
        GammaVariates gamma = new GammaVariates(Streams.of(1, "sampler", 0));
        for (int n = 1; n <= SIMULATIONS; n++) {
            JsonNode data = data(folder, n);
            double shape = data.get("lambda3_prior_shape").asDouble()
                    + data.at("/lambda3_events/0").asDouble();
            double rate = data.get("lambda3_prior_rate").asDouble()
                    + data.at("/lambda3_exposure/0").asDouble();
            double[] draws = new double[count * repeats];
            for (int k = 0; k < draws.length; k++) {
                draws[k] = k % repeats == 0 ? multiple * gamma.next(precision * shape, precision * rate) : draws[k - 1];
            }
            write("draws-" + n + ".csv", draws);
        }
        return rank();
    }

    private static Calibration rank() {
        return CalibrationFiles.rank(folder, Execution.serial());
    }

    private static JsonNode data(Path place, int number) throws IOException {
        return new ObjectMapper()
                .readTree(place.resolve("sim-" + number + ".json").toFile());
    }

    private static void write(String name, double... draws) throws IOException {
        Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(NAME), Arrays.stream(draws).mapToObj(Double::toString))
                        .toList());
    }
}
