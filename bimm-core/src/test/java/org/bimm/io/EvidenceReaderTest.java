package org.bimm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.bimm.reconstruct.DigitisedCurve;
import org.bimm.trial.Cohort;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these files a slash ends a line. */
class EvidenceReaderTest {
    private static final String CURVE = "time,survival/0,1/1.5,0.9/4,0.6";
    private static final String TWO_CURVES = "Placebo,,Drug,/X,Y,X,Y/0,1,0,1/1.5,0.9,2,0.95/4,0.6,,";
    private static final Map<Double, Integer> COUNTS = Map.of(0.0, 20, 4.0, 16, 8.0, 10);

    @TempDir
    private Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "file", ".txt"), text.replace('/', '\n') + "\n");
    }

    private static CurveReader reader() {
        return new EvidenceReader().curves();
    }

    private static void assertIsTheCurve(DigitisedCurve curve) {
        assertThat(curve.times()).containsExactly(0, 1.5, 4);
        assertThat(curve.survival()).containsExactly(new double[] {1, 0.9, 0.6}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CURVE,
                "survival,time/1,0/0.9,1.5/0.6,4",
                "0, 1/1.5, 0.9/4, 0.6",
                "0; 1/1,5; 0,9/4; 0,6",
                "0 1/1,5 0,9/4 0,6",
                "  0.0e+00   1.0e+02/  1.5e+00   9.0e+01/  4.0e+00   6.0e+01",
                "\tTime\tSurvival/1\t0\t1/2\t1.5\t0.9/3\t4\t0.6",
                "\"ID\" \"time\" \"survival\"/1 0 1/2 1.5 0.9/3 4 0.6",
                "\"time\" \"surv\"/\"1\" 0 1/\"2\" 1.5 0.9/\"3\" 4 0.6",
                "\"\",\"V1\",\"V2\"/\"1\",0,100/\"2\",1.5,90/\"3\",4,60",
                "X,time,surv/1,0,1/2,1.5,0.9/3,4,0.6",
                "k Tk Sk/1 0 1/2 1.5 0.9/3 4 0.6",
                "1 0 1/2 1.5 0.9/3 4 0.6",
                "Coordinate\tTime in months (Tk)\tLocal control (Sk)/1\t0\t1/2\t1.5\t0.9/3\t4\t0.6",
                "Figure 2: overall survival/Time (months) Survival probability (%)/0 100%/1.5 90%/4 60%",
                "Default Dataset,/X,Y/0,1/1.5,0.9/4,0.6",
                "x,Curve1/0,1/1.5,0.9/4,0.6",
                "Monate;Anteil/0;1/1,5;0,9/4;0,6",
                "time,n.risk,n.event,surv,std.err,lower,upper/0,9,0,1,0,1,1/1.5,9,1,.9,.1,.7,1/4,3,1,.6,.2,.3,.9",
                "time,surv,id,risk,censor,event,estsurv,diff/0,1,1,9,0,0,1,0/1.5,.9,2,9,0,1,.8,.1/4,.6,3,3,0,1,.5,.1",
                "Months,0,1.5,4/Survival,100,90,60"
            })
    void everyFormOfACurveGivesItsPoints(String text) throws IOException {
        assertIsTheCurve(new EvidenceReader().curve(file(text)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                TWO_CURVES,
                "Drug,,Placebo,/X,Y,X,Y/0,1,0,1/2,0.95,1.5,0.9/,,4,0.6",
                "Drug,,Placebo,/0,1,0,1/2,0.95,1.5,0.9/,,4,0.6",
                "time,Drug,Placebo/0,1,1/1.5,,0.9/2,0.95,NA/4,0.9,0.6",
                "time_drug,surv_drug,time_placebo,surv_placebo/0,1,0,1/2,0.95,1.5,0.9/3,0.9,4,0.6",
                "time,surv,strata/0,1,arm=Drug/2,0.95,arm=Drug/0,1,arm=Placebo/1.5,0.9,arm=Placebo/4,0.6,arm=Placebo",
                "who,time,survival/Drug,0,1/Drug,2,0.95/Placebo,0,1/Placebo,1.5,0.9/Placebo,4,0.6"
            })
    void oneOfSeveralCurvesMustBeChosen(String text) throws IOException {
        Path file = file(text);
        assertIsTheCurve(reader().label("placebo").read(file).curve());
        assertThatThrownBy(() -> reader().read(file)).hasMessageContaining("`curve LABEL`");
        assertThatThrownBy(() -> reader().label("Sham").read(file)).hasMessageContaining("no such arm");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,at_risk/0,20/4,16/8,10",
                "0 20/4 16/8 10",
                "t.risk n.risk/0 20/4 16/8 10",
                "nrisk,trisk/20,0/16,4/10,8",
                "Month No. at risk/0 20 (0)/4 16 (1)/8 10(3)",
                "Interval\ttime\tlower\tupper\tnrisk \t/1\t0\t1\t3\t20/2\t4\t4\t5\t16/3\t8\t6\t6\t10",
                "1 0 1 3 20/2 4 4 5 16/3 8 6 6 10",
                "interval,lower,upper,trisk,nrisk,nrisk.hat,censor.hat/1,1,3,0,20,20,1/2,4,5,4,16,15,1/3,6,6,8,10,9,0",
                "Months,0,4,8/Placebo,20,16,10",
                "0,4,8/20,16,10",
                "0 4 8/No. at risk 20 (0) 16 (1) 10 (3)",
                "Time (months) 0 4 8 12/Number at risk/20 16 10 -",
                "Time\t0\t4\t8/At risk\t20\t16\t10/Censored\t0\t1\t3/Events\t0\t3\t7"
            })
    void everyFormOfARiskTableGivesItsCounts(String text) throws IOException {
        assertThat(new EvidenceReader().atRisk(file(text))).isEqualTo(COUNTS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Placebo | Months,0,4,8,12/Drug,22,20,15,9/Placebo,20,16,10,",
                "Placebo | No. at risk,0,4,8/Drug (n=22),22,20,15/Placebo (n=20),20,16,10",
                "Placebo | ,0,4,8/Drug,22,20,15/Placebo,20,16,10",
                "Placebo | 0 4 8/Number at risk/Drug/22 20 15/Placebo/20 16 10",
                "Drug 10 mg | Months 0 4 8/Drug 10 mg 20 (0) 16 (1) 10 (3)/Drug 20 mg 22 (0) 20 (0) 15 (2)",
                "Arm 2 | Months 0 4 8/Arm 1 22 20 15/Arm 2 20 16 10",
                "Placebo | time,Drug,Placebo/0,22,20/4,20,16/8,15,10/12,9,",
                "Treatment | time,Control,Treatment/0,22,20/4,20,16/8,15,10",
                "Low risk | time,High risk,Low risk/0,22,20/4,20,16/8,15,10",
                "1 | time,0,1/0,22,20/4,20,16/8,15,10",
                "radio | trisk,nrisk.radio,nrisk.radioplus/0,20,22/4,16,20/8,10,15",
                "0 | arm,time,nrisk/1,0,22/1,4,20/0,0,20/0,4,16/0,8,10"
            })
    void oneOfSeveralArmsAtRiskMustBeChosen(String label, String text) throws IOException {
        Path curve = file(CURVE);
        Path counts = file(text);
        assertThat(reader().label(label).read(curve, counts).atRisk()).isEqualTo(COUNTS);
        assertThatThrownBy(() -> reader().read(curve, counts)).hasMessageContaining("holds 2 arms");
    }

    @Test
    void aRiskTableWithoutCountsIsRefused() throws IOException {
        Path file = file("time,at_risk/0,/4,");
        assertThatThrownBy(() -> new EvidenceReader().atRisk(file)).hasMessageContaining("has no numbers");
    }

    @Test
    void aCountMayGroupItsThousands() throws IOException {
        assertThat(new EvidenceReader().atRisk(file("Months 0 6 12/Placebo 2,000 1,204 980")))
                .isEqualTo(Map.of(0.0, 2000, 6.0, 1204, 12.0, 980));
    }

    @Test
    void otherHeadersCanBeNamed() throws IOException {
        Path curve = file("foo,Monate,Anteil/7,0,1/5,1.5,0.9/6,4,0.6");
        Path counts = file("Zeit,bar,Zahl/0,3,20/4,2,16/8,1,10");
        assertThatThrownBy(() -> reader().read(curve)).hasMessageContaining("`column time=SOURCE`");
        CurveReader.Published read = reader().column("time", "Monate")
                .column("survival", "Anteil")
                .column("at_risk_time", "Zeit")
                .column("at_risk", "Zahl")
                .read(curve, counts);
        assertIsTheCurve(read.curve());
        assertThat(read.atRisk()).isEqualTo(COUNTS);
    }

    @Test
    void anOptionThatCannotApplyIsRefused() throws IOException {
        Path curve = file(CURVE);
        assertThatThrownBy(() -> reader().label("Drug").read(curve)).hasMessageContaining("leave `curve` out");
        assertThatThrownBy(() -> reader().column("survival", "OS").read(curve))
                .hasMessageContaining("no column \"OS\"");
        assertThatThrownBy(() -> reader().column("at_risk", "n").read(curve)).hasMessageContaining("`at-risk`");
        assertThatThrownBy(() -> reader().column("surv", "OS")).hasMessageContaining("use one of time");
    }

    @Test
    void oneArmsCurveIsNotGivenAnothersCounts() throws IOException {
        Path curves = file(TWO_CURVES);
        Path counts = file("Months,0,4,8/Placebo,20,16,10");
        assertThat(reader().label("Placebo").read(curves, counts).atRisk()).isEqualTo(COUNTS);
        assertThatThrownBy(() -> reader().label("Drug").read(curves, counts))
                .hasMessageContaining("is for \"Placebo\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "X,Y/0,0/6,3/12,7/24,12 | give `incidence`",
                "X,Y/0,0/6,0.004/12,0.01 | give `incidence`",
                "time,nrisk/0,20/4,16 | `column survival=SOURCE`",
                "time,survival/0,1/1,5,0,9/4,0.6 | line 3 has 4 fields",
                "time survival/0 1/1.5/4 0.6 | line 3 has 1 field",
                "time,survival/abc,1/1.5,0.9/4,0.6 | line 2",
                "0,1,0,1/1.5,0.9,2,0.8/4,0.6,5,0.5 | `column time=SOURCE`",
                "survival,time/-,-/1,0/0.9,1.5 | line 2",
                "time,survival | no rows of numbers"
            })
    void whatIsNoCurveIsRefused(String text, String message) throws IOException {
        Path file = file(text);
        assertThatThrownBy(() -> new EvidenceReader().curve(file)).hasMessageContaining(message);
    }

    @Test
    void anIncidenceIsOneMinusSurvival() throws IOException {
        assertIsTheCurve(
                reader().incidence(true).read(file("X,Y/0,0/1.5,10/4,40")).curve());
        assertIsTheCurve(
                reader().incidence(true).read(file("X,Y/0,0/1.5,0.1/4,0.4")).curve());
        assertThat(reader().incidence(true)
                        .read(file("X,Deaths (%)/0,0/4,0.5"))
                        .curve()
                        .survival())
                .containsExactly(new double[] {1, 0.995}, within(1e-12));
        Path falling = file("X,Y/0,100/6,99.5/12,99");
        assertThatThrownBy(() -> reader().incidence(true).read(falling)).hasMessageContaining("leave `incidence` out");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,event/2.5,1/7,0",
                "time,status,treat/2.5,1,0/7,0,0",
                "\"time\"\t\"event\"\t\"arm\"/2.5\t1\t1/7\t0\t1",
                "\"V1\"\t\"V2\"\t\"V3\"/\"1\"\t2.5\t1\t1/\"2\"\t7\t0\t1",
                "\"\",\"t.IPD\",\"event.IPD\",\"arm\"/\"1\",2.5,1,1/\"2\",7,0,1",
                "Survival time  Status/2.5 TRUE/7 FALSE",
                "id,os_months,died,age_group/a,2.5,yes,old/b,7,no,young"
            })
    void everyFormOfACohortGivesItsPatients(String text) throws IOException {
        Cohort cohort = new EvidenceReader().cohort(file(text));
        assertThat(cohort.times()).containsExactly(2.5, 7);
        assertThat(cohort.events()).containsExactly(true, false);
        assertThat(cohort.summary()).doesNotContainKey("where");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "arm",
                "treat",
                "trt",
                "Treatment group",
                "group",
                "strata",
                "rx",
                "ARMCD",
                "TRT01P",
                "arm.id",
                "V3"
            })
    void oneArmOfACohortMustBeChosen(String column) throws IOException {
        Path file = file((column.equals("V3") ? "V1,V2," : "time,event,") + column + "/2.5,1,0/9,1,1/7,0,0.0");
        assertThatThrownBy(() -> new EvidenceReader().cohort(file))
                .hasMessageContaining("`external-where " + column + "=VALUE`");
        assertThat(new EvidenceReader().cohort(file, Map.of(column, "0")).times())
                .containsExactly(2.5, 7);
    }

    @Test
    void choosingRowsByAnotherColumnDoesNotExcuseTwoArms() throws IOException {
        Path file = file("time,event,arm,strata/1,1,0,a/2,1,1,a/3,1,0,b");
        assertThatThrownBy(() -> new EvidenceReader().cohort(file, Map.of("strata", "a")))
                .hasMessageContaining("column \"arm\" has 0, 1");
        assertThat(new EvidenceReader().cohort(file, Map.of("arm", "0")).times())
                .containsExactly(1, 3);
        assertThatThrownBy(() -> new EvidenceReader().cohort(file, Map.of("arm", "2")))
                .hasMessageContaining("one of 0, 1");
    }
}
