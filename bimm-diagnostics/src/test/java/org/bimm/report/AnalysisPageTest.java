package org.bimm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bimm.analysis.Analysis;
import org.bimm.baseline.BaselineSettings;
import org.bimm.baseline.Baselines;
import org.bimm.baseline.internal.acceleration.UntreatedCurves;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Variant;
import org.bimm.hazard.Cuts;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds what a reviewer reads on an analysis's page to R's answers, and to a trial worked on paper. */
class AnalysisPageTest {
    private static final Trial USUAL =
            TrialReader.read(Path.of("../bimm-core/src/test/resources/reference/trials/switch75.csv"));
    private static final Settings QUICK =
            Settings.defaults().with(BimmSettings.CHAINS, 2).with(BimmSettings.DRAWS, 500);

    @TempDir
    Path folder;

    @Test
    void theAnswerComesFirstAndTheModelIsStatedInTheUsersUnit() throws IOException {
        Settings settings = QUICK.with(Settings.TIME_UNIT, "years")
                .with(BimmSettings.CUTS, Cuts.of(1, 2, 3, 4))
                .with(BimmSettings.PRIOR, new GammaPrior(1, 2))
                .with(BimmSettings.BRIDGE_SD, 0.25);
        String page = page(USUAL, settings, Bimm.robust());
        assertThat(page)
                .containsSubsequence(
                        "Had nobody switched",
                        "tipping point",
                        "Times are in years.",
                        "Warnings",
                        "Contents",
                        "Estimates by method");
        assertThat(page)
                .contains(
                        "Cuts 1, 2, 3, 4 years.",
                        "lambda2 1 2 0.5",
                        "whose mean is the trial's log hazard ratio and whose SD is 0.25",
                        "Mean per year",
                        "Median wait (years)");
        // R's deaths and exposure in the first piece, without and with a switch.
        assertThat(page).contains("0 to 1 9 32.21 10 79.9");
        assertThat(page.indexOf("stayer")).isEqualTo(page.indexOf("stayer is one who"));
        assertThat(page.indexOf("bridge")).isEqualTo(page.indexOf("bridge is a prior"));
        assertThat(page.indexOf("pi2")).isEqualTo(page.indexOf("pi2 is the share"));
        String html = Files.readString(folder.resolve("report.html"));
        assertThat(Pattern.compile("href=\"#([^\"]+)\"").matcher(html).results().map(link -> link.group(1)))
                .hasSizeGreaterThan(8)
                .allMatch(id -> html.contains("id=\"" + id + "\""));
    }

    /** R's answers come from uniroot on survdiff's Z, and then coxph and survfit. */
    @Test
    void rpsftIsShownWithAndWithoutRecensoring() throws IOException {
        Estimator recensored =
                Variant.of("recensored", Baselines.rpsft(), Settings.defaults().with(BaselineSettings.RECENSOR, true));
        String without = " -0.571 -0.871 to -0.303 0.478 0.334 to 0.684 240";
        String with = " -0.555 -0.866 to -0.290 0.563 0.427 to 0.744 205";
        assertThat(page(USUAL, QUICK, Baselines.rpsft(), recensored))
                .contains(
                        "rpsft control -0.571 -0.871 to -0.303 0.565",
                        "without, as reported" + without + " with" + with,
                        "with, as reported" + with + " without" + without);
        UntreatedCurves curves = Baselines.rpsft()
                .estimate(USUAL, QUICK)
                .attachment(UntreatedCurves.class)
                .orElseThrow();
        assertThat(new double[] {
                    curves.control().survival(1),
                    curves.control().survival(2),
                    curves.experimental().survival(1),
                    curves.experimental().survival(2)
                })
                .containsExactly(new double[] {0.85800135, 0.65009194, 0.79203553, 0.62555534}, within(1e-7));
    }

    @Test
    void recensoringWithoutCutoffsSaysWhyItHasNoEstimate() throws IOException {
        Trial trial = Trial.of(USUAL.patients().stream()
                .map(patient -> patient.withCutoff(Patient.NEVER))
                .toList());
        assertThat(page(trial, QUICK, Baselines.rpsft()))
                .contains("With recensoring there is no estimate: `recensor` needs a cutoff_time");
    }

    /**
     * The coefficients and standard errors are coxph's, of death after progression in the control arm. The tolerance, in standard errors,
     * allows 0.07 for the prior's pull on age, and three Monte Carlo errors of 0.1 for a limit from 1,000 draws.
     */
    @Test
    void theConfoundersHazardRatiosAreCoxphsPerUnit() throws IOException {
        ToIntFunction<Patient> number = patient -> Integer.parseInt(patient.id().substring(1));
        List<Patient> patients = USUAL.patients();
        Trial trial = Trial.of(
                patients,
                List.of(
                        Covariate.numeric(
                                "age",
                                patients.stream()
                                        .mapToDouble(p -> 50 + number.applyAsInt(p) * 7 % 23 + (p.event() ? 6 : 0))
                                        .toArray()),
                        Covariate.categorical(
                                "site",
                                patients.stream()
                                        .map(p -> number.applyAsInt(p) % 3 == 0
                                                        || (number.applyAsInt(p) % 5 == 0 && p.event())
                                                ? "b"
                                                : "a")
                                        .toList())));
        String page = page(trial, QUICK.with(Settings.SWITCH_COVARIATES, List.of("age", "site")), Bimm.robust());
        Map.of(
                        "log time to progression",
                        new double[] {0.124997, 0.108445},
                        "age",
                        new double[] {0.073067, 0.018678},
                        "site\\W*b\\W*",
                        new double[] {0.292606, 0.242158})
                .forEach((name, cox) -> {
                    Matcher row = Pattern.compile(name + " death after progression (\\S+) (\\S+) to (\\S+)")
                            .matcher(page);
                    assertThat(row.find()).as(name).isTrue();
                    assertThat(IntStream.of(1, 2, 3)
                                    .mapToDouble(k -> (Math.log(Double.parseDouble(row.group(k))) - cox[0]) / cox[1])
                                    .toArray())
                            .containsExactly(new double[] {0, -1.96, 1.96}, within(0.37));
                });
    }

    /**
     * The switchers are 40, 50 and 60 years old and the stayers 60 and 80, so the difference is −20 over √((100 + 200) / 2). At progression,
     * one switcher of three and both stayers are frail: −(2/3) / √(1/9). A switcher who became frail later does not count.
     */
    @Test
    void switchersStandBesideStayersAsTheyWereAtProgression() throws IOException {
        List<Patient> patients = List.of(
                Patient.of("a", Arm.CONTROL, 10, true).withProgression(1).withSwitch(2),
                Patient.of("b", Arm.CONTROL, 12, true).withProgression(2).withSwitch(4),
                Patient.of("c", Arm.CONTROL, 14, false).withProgression(3).withSwitch(9),
                Patient.of("d", Arm.CONTROL, 5, true).withProgression(2),
                Patient.of("e", Arm.CONTROL, 7, true).withProgression(6),
                Patient.of("f", Arm.CONTROL, 2, true),
                Patient.of("g", Arm.EXPERIMENTAL, 8, true));
        Trial trial = Trial.of(patients, List.of(Covariate.numeric("age", 40, 50, 60, 60, 80, 99, 99)))
                .withVisits(Visits.of(
                        List.of("a", "b", "c", "d", "e", "f", "g", "a", "b", "e"),
                        new double[] {0, 0, 0, 0, 0, 0, 0, 1, 3, 5},
                        List.of(Covariate.numeric("frail", 0, 0, 0, 1, 0, 0, 0, 1, 1, 1))));
        assertThat(page(trial, QUICK.with(Settings.SWITCH_COVARIATES, List.of("age", "frail")), Baselines.ipcw()))
                .contains(
                        "The confounders are age, frail.",
                        "Switchers (3) Stayers (2)",
                        "Time to progression 2.00 (1.00) 4.00 (2.83) -0.94",
                        "age 50.0 (10.0) 70.0 (14.1) -1.63",
                        "frail = 1 1 (33.3%) 2 (100.0%) -2.00",
                        "randomisation to switch 3 2.00 3.00 4.00 6.50 9.00",
                        "progression to switch 3 1.00 1.50 2.00 4.00 6.00",
                        // 8 + 8 + 5 of 50.
                        "42.0% of all follow-up");
    }

    /** The paper's weights are from R's glm, and summary. */
    @Test
    void theWeightsAreSummarisedAndTheirModelNamed() throws IOException {
        assertThat(page(USUAL, QUICK, Baselines.ipcw(), Baselines.ipcwPaper()))
                .contains(
                        "ipcw-paper 114 1.459 1.693 1.772 1.756 1.843 1.904 0 ",
                        "the weights of ipcw come from discrete-time models");
    }

    /** Returns the page's words, with one space between the cells of a table. */
    private String page(Trial trial, Settings settings, Estimator... methods) throws IOException {
        AnalysisReport.of(LoadedTrial.of("trial", trial), Analysis.of(trial, List.of(methods), settings))
                .writeTo(folder, List.of());
        String html = Files.readString(folder.resolve("report.html"));
        return html.substring(html.indexOf("<main>"))
                .replaceAll("<[^>]*+>", " ")
                .replace("&#39;", "'")
                .replaceAll("\\s+", " ");
    }
}
