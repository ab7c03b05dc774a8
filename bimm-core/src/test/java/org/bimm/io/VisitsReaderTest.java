package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VisitsReaderTest {
    @TempDir
    Path folder;

    private LoadedTrial load(String visits) throws IOException {
        return TrialReaderTest.load(
                TrialReader.create().visits(Files.writeString(folder.resolve("v.csv"), visits)),
                "id,arm,time,event\na,0,9,1\nb,1,9,1\n");
    }

    @Test
    void aValueHoldsUntilAnotherIsGiven() throws IOException {
        LoadedTrial loaded = load("ID;Start;ps\r\na;5,5;2\r\na;0;1\r\nb;0;0\r\na;7;\r\nz;0;1\r\n");
        Visits visits = loaded.trial().visits();
        assertThat(DoubleStream.of(0, 5.4, 5.5, 8)
                        .map(t -> visits.covariate("ps").orElseThrow().value(visits.rowAt("a", t)))
                        .toArray())
                .containsExactly(1, 1, 2, 2);
        assertThat(loaded.notes()).anyMatch(note -> note.contains("last value"));
        assertThat(loaded.warnings()).anyMatch(warning -> warning.contains("not in the trial"));
        assertThat(loaded.warnings()).noneMatch(warning -> warning.contains("is missing"));
    }

    @Test
    void anIdThatMatchesNobodyIsShownBesideThePatientWithoutVisits() {
        assertThatThrownBy(() -> load("id,start,x\na,0,1\nB,0,2\n"))
                .hasMessageContainingAll("no row for 1 patient (b)", "this file has \"B\"");
        assertThatThrownBy(() -> load("id,start,x\na,0,1\n")).hasMessageNotContaining("written alike");
    }

    @Test
    void aCovariateThatMostLaterVisitsLackGetsAWarning() throws IOException {
        assertThat(load("id,start,x,y\na,0,1,1\na,2,NA,2\na,4,NA,NA\nb,0,0,0\nb,3,1,1\n")
                        .warnings())
                .singleElement()
                .asString()
                .contains("\"x\" is missing at over half");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id,start,x/a,0,1|no row for 1 patient (b)",
                "id,start,x/a,0,1/b,2,1|first visit at 2",
                "id,start,x/a,0,1/a,0,2/b,0,1|two visits",
                "id,strat,x/a,0,1|Did you mean strat?",
                "id,start,x/a,soon,1|line 2"
            })
    void gapsAndClashesAreRefused(String text, String message) {
        assertThatThrownBy(() -> load(text.replace('/', '\n'))).hasMessageContainingAll("v.csv", message);
    }
}
