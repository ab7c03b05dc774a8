package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Settings;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A value from follow-up must never stand for one at baseline. */
class LaterValuesTest {
    private static final String ROWS = """
            id,arm,tstart,time,event,x,age,switch_time
            a,0,4,9,1,6,,4
            a,0,0,4,0,,61,
            b,1,0,3,0,2,58,
            b,1,3,8,1,2,,
            """;

    @TempDir
    Path folder;

    private static TrialReader reader() {
        return TrialReader.create().column("start", "tstart");
    }

    private static void isRefusedAsBaseline(Trial trial) {
        for (var setting : List.of(Settings.COVARIATES, Settings.STRATA)) {
            assertThatThrownBy(() ->
                            Baselines.itt().estimate(trial, Settings.defaults().with(setting, List.of("x"))))
                    .hasMessageContainingAll("\"x\" is first measured during follow-up for 1 patient", "\"a\"");
        }
    }

    @Test
    void aLateFirstValueHoldsOnlyFromItsOwnRow() {
        Trial trial = TrialReaderTest.load(reader(), ROWS).trial();
        isRefusedAsBaseline(trial);
        Visits visits = trial.visits();
        assertThat(visits.covariate("x").orElseThrow().value(visits.rowAt("a", 3.9)))
                .isNaN();
        assertThat(visits.covariate("x").orElseThrow().value(visits.rowAt("a", 4)))
                .isEqualTo(6);
        assertThat(trial.covariate("age").value(0)).isEqualTo(61);
        assertThat(trial.patient(0).switchTime()).isEqualTo(4);
    }

    @Test
    void theUsersOwnMissingCodeCountsAsNoValue() {
        Trial trial = TrialReaderTest.load(reader().missing(List.of("-9")), ROWS.replace(",,", ",-9,"))
                .trial();
        isRefusedAsBaseline(trial);
        assertThat(trial.covariate("age").value(1)).isEqualTo(58);
    }

    @Test
    void stackedTrialsAreReadAlike() throws IOException {
        String stacked = ROWS.lines()
                .map(line -> (line.startsWith("id") ? "replicate," : "1,") + line)
                .collect(Collectors.joining("\n"));
        isRefusedAsBaseline(reader().loadStacked(Files.writeString(folder.resolve("t.csv"), stacked))
                .load(1)
                .trial());
    }

    @Test
    void besideAFileOfVisitsALateValueIsMissingAtBaseline() throws IOException {
        Path visits = Files.writeString(folder.resolve("v.csv"), "id,start,ps\na,0,1\nb,0,2\n");
        Trial trial = TrialReaderTest.load(reader().visits(visits), ROWS).trial();
        assertThat(trial.covariate("x").value(0)).isNaN();
        assertThat(trial.covariate("x").value(1)).isEqualTo(2);
    }

    @Test
    void anEarlyVisitIsNoBaselineIfItFollowsTheSwitch() throws IOException {
        TrialReader reader =
                TrialReader.create().visits(Files.writeString(folder.resolve("v.csv"), "id,start,ps\na,4,1\nb,0,2\n"));
        String trial = "id,arm,time,event,switch_time\na,0,100,1,WHEN\nb,1,100,1,\n";
        assertThat(TrialReaderTest.load(reader, trial.replace("WHEN", "50"))
                        .trial()
                        .visits()
                        .rowAt("a", 0))
                .isZero();
        assertThatThrownBy(() -> TrialReaderTest.load(reader, trial.replace("WHEN", "3")))
                .hasMessageContaining("first visit at 4");
    }

    @Test
    void aConditionThatCutsFollowUpShortIsPointedOut() {
        String rows = "id,arm,tstart,time,event,set\na,0,0,4,0,A\na,0,4,9,1,\nb,1,0,3,1,A\nb,1,0,2,1,B\n";
        assertThat(TrialReaderTest.load(reader().where("set", "A"), rows).warnings())
                .anyMatch(warning -> warning.contains("later rows of 1 patient, such as \"a\""));
    }
}
