package org.bimm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bimm.Execution;
import org.bimm.Spelling;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.Scaling;
import org.bimm.analysis.Sensitivity;
import org.bimm.analysis.Throughput;
import org.bimm.baseline.Baselines;
import org.bimm.check.Calibration;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.study.Study;
import org.bimm.study.StudyResult;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds each page and file to the numbers that it should show, which are R's or worked out on paper. */
class ReportsTest {
    private static final Path REFERENCE = Path.of("../bimm-core/src/test/resources/reference");
    private static final LoadedTrial USUAL = TrialReader.create().load(REFERENCE.resolve("trials/switch75.csv"));
    private static final Settings QUICK =
            Settings.defaults().with(BimmSettings.CHAINS, 2).with(BimmSettings.DRAWS, 100);

    @TempDir
    Path folder;

    @Test
    void anAnalysisShowsRsEstimatesAndWritesTheRowsBehindThem() throws IOException {
        List<Estimator> methods = List.of(Baselines.itt(), Baselines.rpsft(), Baselines.ipcw(), Bimm.calibrated());
        String page = page(AnalysisReport.of(USUAL, Analysis.of(USUAL.trial(), methods, QUICK)));
        assertThat(page)
                .contains(
                        "control 0 200 139 124 86 0 0 0.694", "itt 0.592 0.458 to 0.765", "ipcw 0.528 0.389 to 0.717");
        assertThat(Files.readAllLines(folder.resolve("draws-bimm-calibrated.csv")))
                .hasSize(201);
        assertThat(Files.readAllLines(folder.resolve("search-rpsft.csv")))
                .hasSize(322)
                .startsWith("psi,z");
        Trial counterfactual = TrialReader.read(folder.resolve("counterfactual-rpsft.csv"));
        assertThat(page)
                .contains("rpsft "
                        + Text.fixed(
                                Baselines.itt()
                                        .estimate(counterfactual, QUICK)
                                        .estimate()
                                        .hazardRatio(),
                                3));
    }

    @Test
    void aPageMadeOnSeveralThreadsIsThatMadeOnOne() throws IOException {
        List<String> pages = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Settings settings = QUICK.withExecution(Execution.onThreads(threads));
            Path own = folder.resolve("on" + threads);
            AnalysisReport.of(USUAL, Analysis.of(USUAL.trial(), List.of(Baselines.rpsft()), settings))
                    .writeTo(own, List.of());
            pages.add(Files.readString(own.resolve("report.html")));
        }

        assertThat(pages.get(1)).isEqualTo(pages.get(0));
    }

    @Test
    void aUsersTextStaysTextAndSettingsAreSpelled() throws IOException {
        byte[] csv = "arm,time,event\n<b>,1,1\nplacebo,2,1\n<b>,3,1\nplacebo,4,1\n".getBytes(StandardCharsets.UTF_8);
        LoadedTrial input = TrialReader.create().load("<i>", new ByteArrayInputStream(csv));
        AnalysisReport.of(input, Analysis.of(input.trial(), List.of(Baselines.itt()), QUICK))
                .writeTo(folder, List.of("bimm", "<script>"), Spelling.of(Map.of("draws", "--draws")));
        assertThat(Files.readString(folder.resolve("report.html")))
                .contains("&lt;b&gt;", "&lt;i&gt;", "&lt;script&gt;", "--draws has no effect", "`chains` has no effect")
                .doesNotContain("<b>", "<i>", "<script>");
    }

    @Test
    void convergenceShowsPosteriorsFigures() throws IOException {
        LoadedDraws draws = DrawsFiles.read(List.of(REFERENCE.resolve("draws/four_chains.csv")));
        Report report = ConvergenceReport.of(draws, Convergence.of(draws.draws()));
        assertThat(List.of(page(report), report.text().replaceAll(" +", " ")))
                .allMatch(text -> text.matches("(?s).*iid [^\n]*1\\.000 1988 1872.*"));
    }

    @Test
    void theRateAndTheNestedRhatReachEveryFormat() throws IOException {
        LoadedDraws draws = DrawsFiles.read(List.of(REFERENCE.resolve("draws/short_chains.csv")));
        Convergence convergence = Convergence.of(draws.draws()).withSuperchains(4);
        ConvergenceReport report = ConvergenceReport.of(draws, convergence).withSeconds(4);
        assertThat(List.of(report.json(), report.csv()))
                .allSatisfy(text -> assertThat(text)
                        .contains("pareto_k", "rhat_nested", "1.026255", "ess_per_second")
                        .contains(Double.toString(convergence.variable("mixed").essBulk() / 4)));
        assertThat(page(report)).contains("Nested R-hat", "ESS/s");
    }

    /** The true values are PWEALL's. */
    @Test
    void trueValuesAndAStudyShowTheScenariosHazardRatios() throws IOException {
        Scenario scenario = ScenarioReader.builtIn("paper-moderate").withPi2(List.of(0.5));
        assertThat(page(TruthReport.of(scenario))).contains("0.49963", "0.59191");
        StudyResult result = Study.of(List.of(scenario), List.of(Baselines.itt()), Settings.defaults(), 20)
                .run();
        double mean = result
                .outcomes(
                        result.study().cells().get(0), result.study().methods().get(0))
                .stream()
                .mapToDouble(outcome -> outcome.estimate().orElseThrow().hazardRatio())
                .average()
                .orElseThrow();
        assertThat(page(StudyReport.of(result)))
                .contains("true HR 0.500, ITT HR 0.592", "itt " + Text.fixed(mean - 0.49963, 3));
    }

    @Test
    void throughputDividesDrawsByTime() throws IOException {
        List<Throughput> rows = List.of(
                new Throughput("smooth", 1, 0.5, 1000, 800, 400, 1.002),
                new Throughput("smooth", 2, 0.25, 1000, 800, 400, 1.002));
        assertThat(page(ThroughputReport.of(USUAL, Bimm.published(), QUICK, rows)))
                .contains("smooth 1 500.0 2000 1600 800 1.002 1.00", "smooth 2 250.0 4000 3200 1600 1.002 2.00");
    }

    @Test
    void scalingDividesTheLargerTrialsTimeByTheSmallers() throws IOException {
        Report report = ScalingReport.of(List.of(new Scaling("robust", 400, 0.125, 1.5)), 1);

        assertThat(page(report)).contains("robust 400 125.00 1500.00 12.0", "on 1 thread");
        assertThat(report.csv()).contains("robust,400,1,0.125,1.5,12");
    }

    @Test
    void sensitivityShowsEachVariation() throws IOException {
        Sensitivity sensitivity = Sensitivity.of(USUAL.trial(), Bimm.published(), QUICK, List.of());
        double alone = Bimm.published()
                .estimate(USUAL.trial(), QUICK.with(BimmSettings.PIECES, 2))
                .estimate()
                .hazardRatio();
        assertThat(page(SensitivityReport.of(USUAL, List.of(sensitivity))))
                .contains("pieces = 2 " + Text.fixed(alone, 3));
    }

    @Test
    void calibrationShowsEachVariable() throws IOException {
        Calibration calibration = Calibration.of(Settings.defaults().with(Calibration.SIMULATIONS, 20));
        String page = page(CalibrationReport.of(calibration));
        assertThat(calibration.variables()).hasSize(13).allMatch(ranks -> page.contains(ranks.name()));
    }

    @Test
    void warningsComeOnceAndTheGravestFirst() {
        WarningList list = new WarningList();
        list.add("a", new Warning(Severity.NOTE, "Minor."));
        list.add("a", new Warning(Severity.GRAVE, "far", "Off by 1."));
        list.add("b", new Warning(Severity.GRAVE, "far", "Off by 2."));
        assertThat(list.lines()).containsExactly("a, b: Off by 1. (The figures are those of a.)", "a: Minor.");
    }

    /** Returns the page's words, with one space between the cells of a table. */
    private String page(Report report) throws IOException {
        Path own = folder.resolve("report.html").toFile().exists() ? Files.createTempDirectory(folder, "next") : folder;
        report.writeTo(own, List.of());
        assertThat(own.resolve("results.json")).hasContent(report.json());
        return Files.readString(own.resolve("report.html"))
                .replaceAll("<[^>]*+>", " ")
                .replaceAll(" +", " ");
    }

    @Test
    void theAnswerComesFirstBesideIntentionToTreatEvenIfThatWasNotAskedFor() {
        Analysis analysis = Analysis.of(USUAL.trial(), List.of(Baselines.rpsft(), Bimm.robust()), QUICK);
        assertThat(AnalysisReport.of(USUAL, analysis).text().replace('\n', ' '))
                .startsWith("Had nobody switched")
                .contains(
                        Text.fixed(
                                        analysis.results()
                                                .get("bimm-robust")
                                                .estimate()
                                                .hazardRatio(),
                                        3) + " (95% interval",
                        "by bimm-robust; by intention to treat it is 0.592");
    }
}
