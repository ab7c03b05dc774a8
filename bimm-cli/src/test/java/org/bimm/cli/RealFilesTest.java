package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.bimm.analysis.Analysis;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people keep them, each worked out on paper. */
class RealFilesTest {
    private static final String ADAM = """
            USUBJID,TRT01P,PARAMCD,AVAL,AVALU,CNSR,STARTDT,ADT
            b,Drug,OS,10,DAYS,0,2024-01-01,2024-01-10
            a,Placebo,OS,70,DAYS,0,2024-01-01,2024-03-10
            """;

    @TempDir
    Path folder;

    private static LoadedTrial load(TrialReader reader, String text) {
        return reader.load("t.csv", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "9999", "-1"})
    void aFillerIsRefusedUntilItsFlagIsNamed(String filler) {
        String text =
                "arm,time,event,switch_time,took\n0,5,1,0,1\n0,6,1,F,0\n0,7,1,F,0\n1,8,1,F,0\n".replace("F", filler);
        assertThatThrownBy(() -> load(TrialReader.create(), text)).hasMessageContaining("column switched=");
        assertThat(load(TrialReader.create().column("switched", "took"), text)
                        .trial()
                        .patients())
                .extracting(Patient::switchTime)
                .containsExactly(0.0, Patient.NEVER, Patient.NEVER, Patient.NEVER);
    }

    @Test
    void aCensoredTimeToProgressionIsNoProgression() {
        String text = "arm,time,event,progression_time,pfs_event\n0,5,1,2,1\n0,6,1,3,0\n1,8,1,8,0\n";
        assertThatThrownBy(() -> load(TrialReader.create(), text))
                .hasMessageContainingAll("line 3", "progressed=pfs_event");
        assertThat(load(TrialReader.create().column("progressed", "pfs_event"), text)
                        .trial()
                        .patients())
                .extracting(Patient::progressed)
                .containsExactly(true, false, false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2,WEEKS,0,2024-01-01", "4,DAYS,0,2024-01-11", "0.46,,0,2024-01-01"})
    void progressionIsPutOnTheEndpointsClock(String row) {
        assertThat(load(TrialReader.create(), ADAM + "a,Placebo,PFS," + row + ",2024-01-14\n")
                        .trial()
                        .patient(1)
                        .progressionTime())
                .isCloseTo(14, within(1e-12));
    }

    @Test
    void whatCannotBeConvertedOrChosenIsRefused() {
        assertThatThrownBy(() -> load(TrialReader.create(), ADAM + "a,Placebo,PFS,2,WEEKS,0,2024-01-01,\n"))
                .hasMessageContaining("AVALU");
        String other = ADAM + "a,Placebo,PFSINV,14,DAYS,0,2024-01-01,2024-01-14\n";
        assertThatThrownBy(() -> load(TrialReader.create(), other)).hasMessageContaining("progression-endpoint PFSINV");
        assertThat(load(TrialReader.create().progressionEndpoint("PFSINV"), other)
                        .trial()
                        .patient(1)
                        .progressionTime())
                .isEqualTo(14);
        assertThat(load(TrialReader.create().progressionEndpoint("none"), other)
                        .trial()
                        .patient(1)
                        .progressed())
                .isFalse();
    }

    @Test
    void rowsPerCycleBecomePatientsAndVisits() {
        String text = "id,arm,from,time,event,age,ecog\na,0,30,55,1,60,2\nb,1,0,20,0,70,1\na,0,0,30,0,60,0\n";
        TrialReader reader = TrialReader.create().column("start", "from");
        Trial trial = load(reader, text).trial();
        assertThat(trial.patients())
                .containsExactly(Patient.of("a", Arm.CONTROL, 55, true), Patient.of("b", Arm.EXPERIMENTAL, 20, false));
        assertThat(trial.covariates()).extracting(Covariate::name).containsExactly("age");
        assertThat(trial.visits()
                        .covariate("ecog")
                        .orElseThrow()
                        .value(trial.visits().rowAt("a", 31)))
                .isEqualTo(2);
        assertThatThrownBy(() -> load(reader, text.replace("a,0,30", "a,0,35")))
                .hasMessageContainingAll("line 2", "had reached (30)");
        assertThatThrownBy(() -> load(reader, text.replace("a,0,30", "a,1,30"))).hasMessageContaining("same patient");
    }

    @Test
    void timesMadeFromDatesAreLabelledAsDays() {
        String text =
                "arm,rand,time,event\n0,2024-01-01,2024-01-10,1\n0,2024-01-01,2024-01-30,1\n1,2024-01-01,2024-01-20,1\n1,2024-01-01,2024-01-30,0\n";
        String command = "analyze - --methods itt --origin rand";
        assertThat(Run.withInput(text, command).out()).contains("up to 30 days").doesNotContain("labelled");
        assertThat(Run.withInput(text, command + " --time-unit months").out().replaceAll("\\s+", " "))
                .contains("so they are days, but they are labelled \"months\"");
        assertThat(Run.withInput(text, "analyze - --methods bimm --origin rand --prior 1,20 --prior-only --draws 20")
                        .out())
                .contains("Times are in days, and rates are per day.");
    }

    @Test
    void datedVisitsFindTheirBaseline() throws IOException {
        Path visits = file("v.csv", "id,start,x\na,2023-12-01,1\na,2023-12-28,2\na,2024-01-20,3\nb,2024-01-03,4\n");
        Visits read = load(
                        TrialReader.create().origin("rand").visits(visits),
                        "id,arm,rand,time,event\na,0,2024-01-01,100,1\nb,1,2024-01-01,200,1\n")
                .trial()
                .visits();
        Covariate x = read.covariate("x").orElseThrow();
        assertThat(List.of(read.rowAt("a", 19), read.rowAt("a", 20), read.rowAt("b", 0)))
                .extracting(x::value)
                .containsExactly(2.0, 3.0, 4.0);
    }

    @Test
    void patientsAreLeftOutOnRequestAndCategoriesShown() {
        String text =
                "arm,time,event,ITTFL,site\n0,1,1,Y,\u00e9\n0,4,1,Y,e\u0301\n0,3,1,N,x\n1,2,1,Y,x\n1,5,1,Y,x\n1,6,1,Y,\n";
        assertThat(Run.withInput(text, "analyze - --methods itt --strata site --where ITTFL=Y --complete-cases")
                        .out())
                .contains("Left out: 1 row where", "1 patient (0 control, 1 experimental)", "x (2), \u00e9 (2).");
        assertThat(Run.withInput(text.replace("N,x", "N,X"), "analyze - --methods itt --strata site --complete-cases")
                        .err())
                .contains("differ only in how they are written");
    }

    @ParameterizedTest
    @CsvSource({"5,2,more than two codes", "2024-03,1,partial date", "UNMAR2024,1,partial date"})
    void messagesNameTheRealCause(String time, String event, String cause) {
        assertThat(Run.withInput("arm,time,event\n0,1,0\n0,2,1\n1," + time + "," + event + "\n", "analyze -")
                        .err())
                .contains(cause);
    }

    @Test
    void isoDateCellsAndSasTextAreReadAsRReadsThem() throws IOException {
        Path formats = Run.REFERENCE.resolve("formats");
        assertThat(Run.of("analyze --methods itt --format json --origin rand", formats.resolve("iso_cells.xlsx"))
                        .result()
                        .get("hr")
                        .asDouble())
                .isCloseTo(0.761, within(5e-4));
        assertThat(Run.of("analyze --methods itt --format json --strata region", formats.resolve("region_na.xpt"))
                        .result()
                        .get("hr")
                        .asDouble())
                .isCloseTo(0.46727683, within(1e-7));
    }

    /** Word 7 of the row-size subheader counts deleted rows, and word 8 counts something else. */
    @Test
    void onlyTheRightWordOfASasFileCountsItsDeletedRows() throws IOException {
        byte[] whole = Files.readAllBytes(Run.REFERENCE.resolve("formats/small.sas7bdat"));
        int subheader = new String(whole, StandardCharsets.ISO_8859_1).indexOf("\u00f7".repeat(4));
        int word = whole[32] == 0x33 ? 8 : 4;
        IntFunction<Trial> withOneIn = place -> {
            byte[] bytes = whole.clone();
            bytes[subheader + place * word] = 1;
            return TrialReader.create()
                    .origin("randomisation")
                    .load("t", new ByteArrayInputStream(bytes))
                    .trial();
        };
        assertThat(withOneIn.apply(8).size()).isEqualTo(4);
        assertThatThrownBy(() -> withOneIn.apply(7)).hasMessageContaining("4 of its 3");
    }

    @Test
    void drawsAreReadAsTheirProgramMeantThem() throws IOException {
        String rows = "1,0\n3,1\n2,0\n5,0\n";
        assertThat(Run.withInput("# method = variational\na,b\n" + rows, "diagnose -")
                        .err())
                .contains("variational");
        assertThat(Run.withInput("# iter=10\n# warmup=2\na,b\n" + rows, "diagnose -")
                        .out())
                .contains("4 of the 8");
        assertThat(Run.withInput("a,divergent__\n" + rows, "diagnose - --format json")
                        .json()
                        .get("divergences")
                        .asInt())
                .isOne();
        assertThat(Run.withInput("chain1.a,chain2.a\n" + rows, "diagnose - --format json")
                        .json()
                        .get("chains")
                        .asInt())
                .isEqualTo(2);
        assertThat(Run.withInput("ITER,a\n" + rows, "diagnose - --format json")
                        .json()
                        .findValuesAsText("name"))
                .containsOnly("a", "standard input");
    }

    @Test
    void aFolderHoldsOneRunAndCostsNoOtherFile() throws IOException {
        Path mine = file("notes.txt", "mine");
        String analyze = "analyze " + Run.EXAMPLE + " --draws 5 --methods ";
        assertThat(Run.of(analyze + "itt,cas --out", folder).code()).isZero();
        assertThat(Run.of(analyze + "itt --out", folder).code()).isZero();
        assertThat(folder.resolve("survival-cas.csv")).doesNotExist();
        assertThat(Run.of("simulate lenvima --out", folder).err()).contains("another command's results");
        assertThat(Run.of(analyze + "itt --out", folder, "--visits", folder.resolve("results.csv"))
                        .code())
                .isEqualTo(2);
        Path theirs = file("survival-cas.csv", "mine");
        assertThat(Run.of(analyze + "cas --out", folder).err()).contains("not written by this command");
        Path edited = file("results.csv", "mine");
        assertThat(Run.of(analyze + "itt --out", folder).err()).contains("has been changed");
        assertThat(List.of(mine, theirs, edited))
                .allSatisfy(path -> assertThat(path).hasContent("mine"));
    }

    @Test
    void anErrorInOneMethodLosesNoOther() {
        Estimator broken = new Estimator() {
            @Override
            public String name() {
                return "broken";
            }

            @Override
            public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
                throw new StackOverflowError();
            }
        };
        Analysis analysis = Analysis.of(
                TrialReader.read(Path.of(Run.EXAMPLE)), List.of(broken, Baselines.itt()), Settings.defaults());
        assertThat(analysis.results().values()).extracting(Result::isEstimable).containsExactly(false, true);
    }
}
