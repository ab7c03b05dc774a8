package org.bimm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Settings;
import org.bimm.simulate.ScenarioReader;
import org.bimm.simulate.TrueCurves;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates whose intervals are missing, unbounded or nearly so. The true hazard ratio is 0.5. */
class ScoringTest {
    private static final Study STUDY = Study.of(
            List.of(ScenarioReader.builtIn("lenvima").withPi2(List.of(0.5))),
            List.of(Baselines.itt()),
            Settings.defaults(),
            16);

    @TempDir
    Path folder;

    private Performance scored(String table) throws IOException {
        Path file = Files.writeString(folder.resolve("e.csv"), table.replace(" ", "\n"));
        Scored[] rows =
                Objects.requireNonNull(STUDY.withEstimates(file).others().get("m"));
        return new Performance(STUDY.cells().get(0), "m", 0.5, TrueCurves.UNKNOWN, List.of(rows));
    }

    private static double[] numbers(Measure... measures) {
        return Stream.of(measures)
                .flatMapToDouble(m -> DoubleStream.of(m.value(), m.error()))
                .toArray();
    }

    /** The numbers are from R's mean, sd, median and quantile. */
    @Test
    void theMeasuresOfAwkwardRowsMatchR() throws IOException {
        Performance row = scored("""
                replicate,method,log_hr,se,hr_lower,hr_upper
                1,m,-0.7,0.2,, 2,m,-0.1,0.1,, 3,m,-0.6,NA,, 4,m,-0.8,0,, 5,m,-0.5,,0.3,0.9 6,m,-0.9,,0.2,
                7,m,-0.4,Inf,, 8,m,-0.65,35,, 9,m,-0.75,0.25,, 10,m,-0.55,,0,0.95 11,m,NA,NA,,
                12,m,-1.2,0.15,, 13,m,-0.72,0.22,, 14,m,-0.62,0.18,, 15,m,-0.82,0.21,, 16,m,-0.58,0.19,,
                """);
        assertThat(List.of(row.failed(), row.intervals().size(), row.withoutFiniteInterval()))
                .containsExactly(1, 12, 5);
        assertThat(numbers(row.bias(), row.coverage(), row.rejection(), row.unbounded()))
                .containsExactly(
                        new double[] {
                            0.0320377836, 0.0350504319, 10.0 / 12, 0.1075828707, 0.75, 0.125, 2.0 / 12, 0.1075828707
                        },
                        within(1e-10));
        assertThat(numbers(
                        row.medianWidth(),
                        row.medianLogWidth(),
                        row.medianBias(),
                        row.medianAbsoluteError(),
                        row.medianSe()))
                .containsExactly(
                        new double[] {
                            0.4298031872,
                            0.1111246211,
                            0.8427845134,
                            21.340026728,
                            0.0220457768,
                            0.0278773118,
                            0.0595683455,
                            0.0173943888,
                            0.1028488752,
                            1.345421464
                        },
                        within(1e-10));
        assertThat(row.width().value()).isCloseTo(3.23416817534668e28, withinPercentage(1e-9));
    }

    /** Only replicates 1 and 2 have two intervals. The first method covers in both, and the second in one. */
    @Test
    void differencesInCoverageArePairedOverReplicatesWithTwoIntervals() throws IOException {
        String header = "replicate,method,hr,hr_lower,hr_upper ";
        Map<String, Measure> differences = scored(header + "1,m,0.5,0.3,0.8 2,m,0.6,0.4,1.4 3,m,0.7,, 4,m,0.5,0.4,0.6")
                .differences(scored(header + "1,m,0.5,0.4,0.6 2,m,0.7,0.6,0.9 3,m,0.5,0.4,0.6 4,m,0.5,,"));
        assertThat(numbers(Stream.of("coverage", "rejection", "width")
                        .map(differences::get)
                        .toArray(Measure[]::new)))
                .containsExactly(new double[] {0.5, 0.5, -0.5, 0.5, 0.5, 0.2}, within(1e-12));
        assertThat(Objects.requireNonNull(differences.get("bias")).value()).isCloseTo(0.1 / 4, within(1e-12));
        assertThat(Objects.requireNonNull(differences.get("width_median")).value())
                .isCloseTo(0.5, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "replicate,method,log_hr,hr_lower,hr_upper 1,m,-0.7,0.25,1",
                "replicate,method,log_hr,log_hr_lower,log_hr_upper 1,m,-0.7,-1.3862943611,0",
                "replicate;method;hr;hr_lower;hr_upper 1;m;0,5;0,25;1"
            })
    void limitsAloneAreReadOnTheScaleThatTheyName(String table) throws IOException {
        Performance row = scored(table);
        assertThat(row.medianWidth().value()).isCloseTo(0.75, within(1e-9));
        assertThat(row.coverage().value()).isEqualTo(1);
        assertThat(row.modelSe().value()).isNaN();
    }

    @Test
    void aNumberThatOverflowsIsNotDroppedInSilence() throws IOException {
        Performance row = scored("replicate,method,log_hr,se 1,m,-0.7,0.2 2,m,-0.7,0.2 3,m,800,9000");
        assertThat(row.bias().value()).isInfinite();
        assertThat(row.withoutFiniteInterval()).isEqualTo(1);
        assertThat(row.medianBias().value()).isCloseTo(Math.exp(-0.7) - 0.5, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "replicate,method,log_hr,se 1,m,-0.7,-0.2|is negative",
                "replicate,method,log_hr,hr_lower,hr_upper 1,m,-0.7,0.9,0.3|lower limit above",
                "replicate,method,log_hr,se,hr_lower,hr_upper 1,m,-0.7,0.2,-1.1,-0.3|call the column log_hr_lower",
                "replicate,method,log_hr,log_hr_lower,log_hr_upper 1,m,-0.7,0.3,0.8|on the other scale",
                "replicate,method,log_hr,hr_lower,hr_upper 1,m,0.5,0.3,0.8|on the other scale",
                "replicate,method,log_hr,lower,upper 1,m,-0.7,0.3,0.8|either scale",
                "replicate,method,log_hr,hr_lower 1,m,-0.7,0.3|nor both limits"
            })
    void impossibleOrAmbiguousIntervalsAreRefused(String table, String message) {
        assertThatThrownBy(() -> scored(table))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("e.csv", message);
    }
}
