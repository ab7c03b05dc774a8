package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import org.bimm.bench.StandardJob;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    @Test
    void eachJobNamedGetsARow() throws IOException {
        JsonNode result = Run.of("bench --jobs trials,reconstruct --patients 100 --seconds 0 --threads 1 --format json")
                .json();

        assertThat(result.findValuesAsText("job")).containsExactly("reconstruct", "trials");
        assertThat(result.findValuesAsText("patients")).containsExactly("100", "100");
    }

    @Test
    void theHelpNamesEveryJob() {
        assertThat(Run.of("bench --help").out())
                .contains(Arrays.stream(StandardJob.values())
                        .map(StandardJob::label)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bench | Give a FILE
            bench trial.csv --patients 200 | alone takes --patients
            bench --jobs quick | no job "quick": use all, or any of covariate,
            bench --jobs loo --patients 10 | --patients is 10
            bench trial.csv --jobs loo --draws 10 | leave out trial.csv, --draws
            """)
    void whatCannotBeTimedIsRefused(String command, String message) {
        Run run = Run.of(command);

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
