package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.bimm.Execution;
import org.bimm.io.internal.Source;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StackedTrialsTest {
    private static final String MIXED = """
            replicate,id,arm,time,event
            2,a,0,5,1
            1,a,0,1,1
            2,b,1,6,0
            1,b,1,2,1
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void replicatesMayBeMixedAndHaveTheirOwnVisits(String charset) throws IOException {
        Path visits = Files.writeString(
                folder.resolve("visits.csv"), "replicate;id;start;x\n1;a;0;1\n1;b;0;2\n2;a;0;3\n2;b;0;4\n");
        StackedTrials trials = TrialReader.create()
                .visits(visits)
                .loadStacked(Files.writeString(folder.resolve("trials.csv"), MIXED, Charset.forName(charset)));
        Trial second = trials.load(2).trial();
        assertThat(trials.size()).isEqualTo(2);
        assertThat(second.patients()).extracting(Patient::time).containsExactly(5.0, 6.0);
        assertThat(second.covariates()).isEmpty();
        assertThat(second.visits()
                        .covariate("x")
                        .orElseThrow()
                        .value(second.visits().rowAt("b", 0)))
                .isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2,b,1,6|2,b,1,-6|line 4",
                "2,b,1,6|2,b,1|line 4 has 4 fields",
                "2,b,1,6|2,2,1,6,5|line 4 has 6 fields",
                "2,b,1,6|2,b,0,6|In replicate 2: ",
                "2,|3,|no rows of replicate 2",
                "1,a|0,a|line 3",
                "replicate|run|no rows under"
            })
    void aFaultIsNamedWithItsLineInTheWholeFile(String from, String to, String message) throws IOException {
        Path file = Files.writeString(
                folder.resolve("trials.csv"),
                MIXED.replace("\n" + from, "\n" + to).replaceFirst("^" + from, to));
        assertThatThrownBy(() -> TrialReader.create().loadStacked(file).load(2)).hasMessageContaining(message);
    }

    @Test
    void visitsOfReplicatesPastTheLastTrialGetAWarning() throws IOException {
        Path file = Files.writeString(folder.resolve("trials.csv"), MIXED);
        String rows = "replicate,id,start,x\n1,a,0,1\n1,b,0,2\n2,a,0,3\n2,b,0,4\n";
        Path matching = Files.writeString(folder.resolve("matching.csv"), rows);
        Path longer = Files.writeString(folder.resolve("longer.csv"), rows + "3,a,0,5\n");
        assertThat(TrialReader.create().visits(matching).loadStacked(file).warnings())
                .isEmpty();
        assertThat(TrialReader.create().visits(longer).loadStacked(file).warnings())
                .singleElement()
                .asString()
                .contains("up to replicate 3", "ends at replicate 2");
    }

    @Test
    void theVisitsOfALongerTrialGetAWarning() throws IOException {
        Path visits = Files.writeString(
                folder.resolve("visits.csv"),
                "replicate,id,start,x\n1,a,0,1\n1,a,5,2\n1,b,0,2\n2,a,0,1\n2,a,5,2\n2,b,0,2\n");
        StackedTrials trials =
                TrialReader.create().visits(visits).loadStacked(Files.writeString(folder.resolve("trials.csv"), MIXED));
        assertThat(trials.load(1).warnings()).anyMatch(warning -> warning.contains("1 of 3 visits come after"));
        assertThat(trials.load(2).warnings()).noneMatch(warning -> warning.contains("come after"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4})
    void everyTrialWithAWarningIsNamedHoweverManyWereLoaded(int loaded) throws IOException {
        StringBuilder patients = new StringBuilder("replicate,id,arm,time,event\n");
        StringBuilder visits = new StringBuilder("replicate,id,start,x\n");
        for (int replicate = 1; replicate <= 4; replicate++) {
            patients.append("R,a,0,5,1\nR,b,1,6,1\n".replace("R", String.valueOf(replicate)));
            visits.append("R,a,0,1\nR,b,0,2\n".replace("R", String.valueOf(replicate)));
        }
        visits.append("2,a,9,1\n4,b,9,1\n");
        StackedTrials trials = TrialReader.create()
                .visits(Files.writeString(folder.resolve("visits.csv"), visits))
                .loadStacked(Files.writeString(folder.resolve("trials.csv"), patients));
        for (int replicate = 1; replicate <= loaded; replicate++) {
            trials.load(replicate);
        }
        assertThat(trials.warningsOfTrials(1)).isEmpty();
        assertThat(trials.warningsOfTrials(3)).singleElement().asString().startsWith("In replicate 2: ");
        assertThat(trials.warningsOfTrials(4)).singleElement().asString().contains("1 other replicate (4).");
    }

    /** Writes a file with a replicate for each text, whose rows are separated by spaces. */
    private Path stacked(String name, String header, String... replicates) throws IOException {
        StringBuilder text = new StringBuilder("replicate," + header + "\n");
        for (int k = 0; k < replicates.length; k++) {
            for (String row : replicates[k].split(" ", -1)) {
                text.append(k + 1).append(',').append(row).append('\n');
            }
        }
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aWarningOfEveryTrialDoesNotHideAnotherOfOne() throws IOException {
        String patients = "a,0,5,1 b,1,6,1";
        String early = "a,0,1 a,1, b,0,2";
        Path visits = stacked("visits.csv", "id,start,note", early, early, early + " b,30,");
        StackedTrials trials = TrialReader.create()
                .visits(visits)
                .loadStacked(stacked("trials.csv", "id,arm,time,event", patients, patients, patients));
        assertThat(trials.warningsOfTrials(3))
                .satisfiesExactly(
                        first -> assertThat(first)
                                .contains("In replicate 1: ", "\"note\" is missing", "replicates (2, 3)"),
                        second -> assertThat(second)
                                .contains("In replicate 3: ", "1 of 4 visits come after")
                                .doesNotContain("other"));
    }

    @Test
    void patientsWhoAreLeftOutOfLaterTrialsAreCounted() throws IOException {
        String whole = "a,0,5,1,60 b,1,6,1,70";
        Path file = stacked(
                "trials.csv",
                "id,arm,time,event,age",
                whole,
                whole + " c,0,1,1, d,0,2,1,",
                whole + " c,2,1,1,50",
                whole + " c,1,1,1,");
        StackedTrials trials = TrialReader.create()
                .control("0")
                .experimental("1")
                .completeCases(List.of("age"))
                .loadStacked(file);
        assertThat(trials.warningsOfTrials(1)).isEmpty();
        assertThat(trials.warningsOfTrials(4))
                .satisfiesExactly(
                        first -> assertThat(first)
                                .contains(
                                        "In replicate 2: ", "2 patients (2 control, 0 experimental)", "replicate (4)"),
                        second -> assertThat(second).contains("In replicate 3: ", "1 patient in other arms (2)"));
    }

    /** The second trial differs only in a label's case, and in a column that is empty. */
    @Test
    void anArmOrColumnThatIsNotReadAlikeInAllTrialsGetsAWarning() throws IOException {
        String usual = "a,placebo,5,1,1 b,drug,6,1,3+";
        StackedTrials trials = TrialReader.create()
                .loadStacked(stacked(
                        "trials.csv",
                        "id,arm,time,event,lines",
                        usual,
                        "a,Placebo,5,1, b,Drug,6,1,",
                        "a,placebo,5,1,1 b,drug,6,1,2",
                        usual.replace("drug", "other")));
        assertThat(trials.warningsOfTrials(2)).isEmpty();
        assertThat(trials.warningsOfTrials(4))
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith(
                                        "Column \"lines\" is read as categories in 2 replicates, but as numbers in replicate 3."),
                        second -> assertThat(second)
                                .startsWith(
                                        "The experimental arm is read as \"drug\" in 3 replicates, but as \"other\" in replicate 4."));
    }

    @Test
    void visitsThatEndBeforeTheLastTrialAreRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("trials.csv"), MIXED);
        Path visits = stacked("visits.csv", "id,start,x", "a,0,1 b,0,2");
        assertThatThrownBy(() -> TrialReader.create().visits(visits).loadStacked(file))
                .hasMessageContainingAll("visits.csv ends at replicate 1", "trials.csv goes on to replicate 2");
    }

    @Test
    void aTrialThatIsRefusedCountsAmongTheWarnings() throws IOException {
        StackedTrials trials = TrialReader.create()
                .loadStacked(Files.writeString(folder.resolve("trials.csv"), MIXED.replace("2,b,1,6", "2,b,1,-6")));
        assertThat(trials.warningsOfTrials(2)).singleElement().asString().contains("replicate 2", "line 4");
    }

    @Test
    void aFieldTooManyDoesNotMoveAVisitToAnotherReplicate() throws IOException {
        Path file = Files.writeString(folder.resolve("trials.csv"), MIXED);
        Path visits = Files.writeString(
                folder.resolve("visits.csv"), "id,start,x,replicate\na,0,1,1\nb,0,2,1\na,1,0,97,1\na,0,3,2\nb,0,4,2\n");
        assertThatThrownBy(() -> TrialReader.create().visits(visits).loadStacked(file))
                .hasMessageContaining("line 4 has 5 fields but the header has 4");
    }

    /** As R's {@code write.table(na = "")} writes them. The rows outlast those that are read ahead. */
    @Test
    void rowNamesAreDroppedFromRowsWhoseLastFieldIsEmptyToo() throws IOException {
        StringBuilder text = new StringBuilder("replicate,id,arm,time,event,switch_time\n");
        for (int row = 1; row <= 80; row++) {
            text.append("\"" + row + "\"," + (1 + row / 41) + ",p" + row + "," + row % 2 + "," + row + ",1,")
                    .append(row % 4 == 0 ? "0.5\n" : "\n");
        }
        Trial second = TrialReader.create()
                .loadStacked(Files.writeString(folder.resolve("trials.csv"), text))
                .load(2)
                .trial();
        assertThat(second.size()).isEqualTo(40);
        assertThat(second.patient(39).time()).isEqualTo(80);
        assertThat(second.rows(Patient::switched)).hasSize(10);
    }

    /** Rows come in long and short runs, and some have a separator too many. */
    @Test
    void eachReplicateIsReadAsItsOwnFileWouldBe() throws IOException {
        Random random = new Random(1);
        String header = "id,arm,time,event,switch_time\n";
        StringBuilder stacked = new StringBuilder("replicate," + header);
        List<StringBuilder> own = List.of(new StringBuilder(header), new StringBuilder(header));
        for (int row = 0; row < 9000; row++) {
            int replicate = row < 6000 ? 0 : random.nextInt(2);
            String last = row % 4 == 0 ? ",0.5" : row > 5000 && random.nextInt(3) == 0 ? ",," : ",";
            String line = "\"p" + row + "\"," + row % 2 + "," + (1 + random.nextDouble()) + ",1" + last + "\n";
            stacked.append(replicate + 1).append(',').append(line);
            own.get(replicate).append(line);
        }
        StackedTrials trials = TrialReader.create().loadStacked(Files.writeString(folder.resolve("all.csv"), stacked));
        for (int k = 0; k < 2; k++) {
            assertThat(trials.load(k + 1).trial().patients())
                    .isEqualTo(TrialReader.read(Files.writeString(folder.resolve(k + ".csv"), own.get(k)))
                            .patients());
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void whatCanBeReadOnlyOnceIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("trials.csv"), MIXED);
        Path device = Path.of("/dev/null");
        assertThatThrownBy(() -> TrialReader.create().loadStacked(device)).hasMessageContaining("pipe or a device");
        assertThatThrownBy(() -> TrialReader.create().visits(device).loadStacked(file))
                .hasMessageContaining("pipe or a device");
    }

    @Test
    void filesThatAreReadSideBySideKeepTheirOwnHashes() throws IOException {
        Path file = Files.writeString(folder.resolve("trials.csv"), MIXED);
        Path visits = Files.writeString(folder.resolve("visits.csv"), "replicate,id,start,x\n1,a,0,1\n2,a,0,3\n");
        assertThat(TrialReader.create()
                        .visits(visits)
                        .loadStacked(file, Execution.onThreads(4))
                        .files())
                .extracting(InputFile::sha256)
                .containsExactly(Source.sha256(file), Source.sha256(visits));
    }
}
