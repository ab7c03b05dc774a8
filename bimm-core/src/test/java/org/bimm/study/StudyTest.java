package org.bimm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.TrialReader;
import org.bimm.io.TrialWriter;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.simulate.TrueCurves;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
    private static final List<Estimator> METHODS = List.of(Baselines.itt(), Baselines.rpsft(), Baselines.tsaft());
    /** So small that some replicates fail. */
    private static final Scenario TINY = ScenarioReader.parse(
                    "tiny", ScenarioReader.builtInText("paper-high").replace("= 200", "= 8"))
            .withPi2(List.of(0.5, 1.0));

    @TempDir
    Path folder;

    private static Study study(int threads, long seed) {
        return Study.of(
                List.of(TINY),
                METHODS,
                Settings.defaults()
                        .with(Settings.BOOTSTRAP, 20)
                        .with(Settings.SEED, seed)
                        .withExecution(Execution.onThreads(threads)),
                45);
    }

    private static List<Outcome> all(StudyResult result) {
        return result.study().cells().stream()
                .flatMap(cell -> METHODS.stream().flatMap(method -> result.outcomes(cell, method).stream()))
                .toList();
    }

    /** Estimates 0.4 and 0.8 of a true 0.5, with standard errors 0.1 and 0.08 on the HR scale, and one failure. */
    @Test
    void theMeasuresMatchTheCaseWorkedOnPaper() {
        Performance row = new Performance(
                new Cell(TINY, 1),
                "m",
                0.5,
                TrueCurves.UNKNOWN,
                List.of(
                        Scored.of(
                                Result.builder().estimated(Estimate.wald(Math.log(0.4), 0.25, 0.95)),
                                Settings.defaults()),
                        Scored.of(
                                Result.builder().estimated(Estimate.wald(Math.log(0.8), 0.1, 0.95)),
                                Settings.defaults()),
                        Scored.failed("why")));
        assertThat(Stream.of(
                                row.bias(),
                                row.empiricalSe(),
                                row.modelSe(),
                                row.mse(),
                                row.coverage(),
                                row.rejection(),
                                row.paperSe(),
                                row.paperMse())
                        .flatMapToDouble(m -> DoubleStream.of(m.value(), m.error()))
                        .toArray())
                .containsExactly(
                        new double[] {
                            0.1,
                            0.2,
                            Math.sqrt(0.08),
                            0.2,
                            Math.sqrt(0.0082),
                            0.0009 / Math.sqrt(0.0082),
                            0.05,
                            0.04,
                            0.5,
                            Math.sqrt(0.125),
                            1,
                            0,
                            0.09,
                            0.01,
                            0.0582,
                            0.0382
                        },
                        within(1e-12));
        assertThat(row.failures()).isEqualTo(Map.of("why", 1));
    }

    @Test
    void threadsShardsAndStorageChangeNothingEvenForFailures() {
        List<Outcome> plain = all(study(1, 1).run());
        assertThat(plain).anyMatch(outcome -> outcome.reason().isPresent());
        assertThat(study(2, 1).runShard(folder, 2, 3) + study(1, 1).runShard(folder, 1, 3))
                .isEqualTo(65);
        assertThat(study(1, 1).runShard(folder, 1, 3)).isZero();
        assertThat(all(study(3, 1).run(folder))).isEqualTo(plain);
        assertThat(all(study(1, 1).run(folder))).isEqualTo(plain);
    }

    @Test
    void anyReplicateCanBeReplayedAloneFromItsFile() {
        Study study = study(2, 1);
        Cell cell = study.cells().get(1);
        Trial reread = TrialReader.create()
                .load(
                        "r",
                        new ByteArrayInputStream(
                                TrialWriter.csv(study.trial(cell, 7)).getBytes(StandardCharsets.UTF_8)))
                .trial();
        assertThat(Outcome.of(METHODS.get(2).estimate(reread, study.settings(7))))
                .isEqualTo(study.run().outcomes(cell, METHODS.get(2)).get(6));
    }

    @Test
    void aFolderOfOtherSettingsIsRefusedAndLeftUntouched() throws IOException {
        study(1, 1).runShard(folder, 1, 6);
        String before = listing();
        assertThatThrownBy(() -> study(1, 2).run(folder))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("seed was 1 and is now 2");
        assertThat(listing()).isEqualTo(before);
    }

    @Test
    void aDamagedPartIsNamed() throws IOException {
        study(1, 1).runShard(folder, 1, 6);
        Path part = folder.resolve("parts/block-1.csv");
        Files.write(part, Files.readAllLines(part).subList(0, 9));
        assertThatThrownBy(() -> study(1, 1).run(folder)).hasMessageContaining("block-1.csv is damaged");
    }

    private String listing() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.sorted()
                    .map(file -> file + " " + file.toFile().lastModified() + " "
                            + file.toFile().length())
                    .toList()
                    .toString();
        }
    }
}
