package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.chart.internal.GridFigures;
import org.bimm.chart.internal.StudyFigures;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.Version;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ShellCommand;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.Truth;
import org.bimm.study.Cell;
import org.bimm.study.CurveEstimand;
import org.bimm.study.Performance;
import org.bimm.study.Study;
import org.bimm.study.StudyResult;

/** A study's performance measures, each with its Monte Carlo error, and its failures. */
public final class StudyReport extends PageReport {
    private static final String NOTE =
            "Measures are on the HR scale unless they say log, with Monte Carlo errors in brackets. Coverage, rejection and unbounded are percentages of the replicates with an interval; at 0 or 100 the brackets hold a one-sided 95% confidence limit.";

    private static final String MEDIANS = "Intervals and medians";

    /** In a larger grid, only the figures against its factors are drawn. */
    private static final int MOST_DRAWN = 12;

    private final StudyResult result;
    private final Study study;
    private final SampleSizes sizes;
    private final Optional<String> reference;

    private StudyReport(StudyResult result, Optional<String> reference) {
        super("study", "Simulation study");
        this.result = result;
        this.reference = reference;
        study = result.study();
        sizes = new SampleSizes(result.performance());
    }

    /** Reports this result. */
    public static StudyReport of(StudyResult result) {
        return new StudyReport(result, Optional.empty());
    }

    /** Reports it with each method's paired differences from one of them. */
    public static StudyReport against(StudyResult result, String reference) {
        requireScored(result.study(), reference);
        return new StudyReport(result, Optional.of(reference));
    }

    /** Throws {@link InvalidInputException} unless the study has a method of this name. */
    public static void requireScored(Study study, String reference) {
        if (!study.scored().contains(reference)) {
            throw new InvalidInputException(
                    "`reference` is " + Text.quote(reference) + ": use one of " + Text.list(study.scored()) + ".");
        }
    }

    @Override
    public String text() {
        Page page = new Page();
        for (Cell cell : study.cells()) {
            page.table(cell.scenario().label() + ", " + describe(cell), StudyTables.means(rows(cell)))
                    .table(MEDIANS, StudyTables.medians(rows(cell)));
            extras(cell).forEach(page::table);
        }
        sizes.tables().forEach(page::table);
        if (!sizes.isEmpty()) {
            page.lines(List.of(SampleSizes.NOTE));
        }
        return page.lines(List.of(Text.count(study.replicates(), "replicate") + " each. " + NOTE
                        + " JSON and CSV add the mean width and the paper's SE and MSE."))
                .list("Warnings", warnings())
                .toString();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(result.warnings());
        warnings.addAll(StudyWarnings.ofUnadjustedArm(study));
        result.performance().forEach(row -> warnings.addAll(StudyWarnings.of(row)));
        return warnings;
    }

    @Override
    public String json() {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Performance performance : result.performance()) {
            Map<String, Object> row = StudyRecords.row(result, performance, reference(performance.cell()));
            row.put("varied", performance.cell().scenario().varied());
            row.put("failures", performance.failures());
            rows.add(row);
        }
        Map<String, Object> provenance = Maps.ordered(
                "version", Version.current(), "seed", study.settings().get(Settings.SEED));
        provenance.putAll(study.definition());
        study.estimatesSha256().ifPresent(hash -> provenance.put("estimates_sha256", hash));
        return Json.write(Maps.ordered(
                "format_version",
                FORMAT_VERSION,
                "rows",
                rows,
                "sizes_needed",
                sizes.records(),
                "warnings",
                warnings(),
                "provenance",
                provenance));
    }

    @Override
    public String csv() {
        return Csv.of(result.performance().stream()
                .map(performance -> {
                    Map<String, Object> row = StudyRecords.row(result, performance, reference(performance.cell()));
                    study.scenarios()
                            .forEach(scenario -> scenario.varied()
                                    .keySet()
                                    .forEach(factor -> row.put(
                                            factor,
                                            performance
                                                    .cell()
                                                    .scenario()
                                                    .varied()
                                                    .getOrDefault(factor, ""))));
                    return row;
                })
                .toList());
    }

    @Override
    List<String> write(Html page) {
        page.answer(Text.count(study.scored().size(), "method") + " analysed the same "
                        + Text.count(study.replicates(), "simulated trial") + " in each of "
                        + Text.count(study.cells().size(), "setting") + ".")
                .paragraph(
                        NOTE
                                + " The paper's SE is the mean reported standard error, and its MSE adds the reported variance to the squared error.")
                .warnings(warnings());
        study.scenarios().get(0).varied().keySet().forEach(factor -> factorFigures(page, factor));
        sizes.tables().forEach((title, grid) -> page.heading(title).table(grid).paragraph(SampleSizes.NOTE));
        for (Scenario scenario : study.scenarios()) {
            List<Performance> rows = result.performance().stream()
                    .filter(row -> row.cell().scenario().equals(scenario))
                    .toList();
            String name = (study.scenarios().indexOf(scenario) + 1) + "-"
                    + scenario.name().replaceAll("[^A-Za-z0-9-]", "_");
            page.heading(scenario.label());
            if (scenario.varied().isEmpty() || study.scenarios().size() <= MOST_DRAWN) {
                page.figure(
                                "forest-" + name,
                                () -> StudyFigures.forest(rows),
                                "The distance of a point from the dashed line is the method's median bias.")
                        .figure(
                                "coverage-" + name,
                                () -> StudyFigures.coverage(
                                        rows, study.settings().get(Settings.LEVEL)),
                                "Left of the dashed line, intervals miss the truth more often than they claim.")
                        .figure(
                                "width-" + name,
                                () -> StudyFigures.width(rows),
                                "A narrower interval is better only if its coverage holds. A line that reaches the frame may be infinite.")
                        .figure(
                                "zip-" + name,
                                () -> StudyFigures.zip(rows, study.settings().get(Settings.LEVEL)),
                                "Intervals are stacked by how nearly they miss. Those that do miss should start at the dashed level, and lie on both sides.");
                curveFigures(page, name, rows);
            }
            for (Cell cell : study.cells().stream()
                    .filter(each -> each.scenario().equals(scenario))
                    .toList()) {
                page.subheading(describe(cell))
                        .table(StudyTables.means(rows(cell)))
                        .paragraph(MEDIANS)
                        .table(StudyTables.medians(rows(cell)))
                        .table(StudyTables.papers(rows(cell)));
                extras(cell).forEach((title, grid) -> page.paragraph(title).table(grid));
            }
            page.paragraph("Scenario: " + String.join(" ", ShellCommand.pairs(scenario.values())));
        }
        return page.finish(List.of(), SettingsRecord.of(study.methods(), study.settings()));
    }

    private String describe(Cell cell) {
        Truth truth = result.truth(cell.scenario());
        Truth itt = result.intentionToTreat(cell);
        if (cell.scenario().suppliedTrials().isPresent()) {
            return "true HR " + Text.fixed(truth.hazardRatio(), 3) + ", as given";
        }
        return "pi2 = " + Text.brief(cell.pi2()) + ": true HR " + Text.fixed(truth.hazardRatio(), 3) + ", ITT HR "
                + Text.fixed(itt.hazardRatio(), 3) + ", ITT power " + Text.percent(itt.power()) + " at the 5% level"
                + ", censored "
                + Text.percent(itt.censored()) + " (by " + itt.method() + ")";
    }

    /** Returns the tables that were asked for, by title. */
    private Map<String, Grid> extras(Cell cell) {
        Map<String, Grid> tables = new LinkedHashMap<>();
        if (study.hasHorizon()) {
            tables.put(
                    withTruth(
                            "The control arm's restricted mean",
                            rows(cell).get(0).trueControlMean()),
                    StudyTables.named(rows(cell), Performance::controlMean));
            for (CurveEstimand estimand : CurveEstimand.values()) {
                tables.put(
                        withTruth(
                                "The " + title(estimand),
                                rows(cell).get(0).curve(estimand).truth()),
                        StudyTables.curves(rows(cell), estimand));
            }
        }
        reference(cell)
                .ifPresent(other -> tables.put(
                        "Paired differences from " + other.method()
                                + ", with coverage and rejection in percentage points",
                        StudyTables.differences(rows(cell), other)));
        return tables;
    }

    private String title(CurveEstimand estimand) {
        String horizon = Text.brief(study.settings().find(Settings.HORIZON).orElseThrow());
        return switch (estimand) {
            case RMST_DIFFERENCE -> "gain in mean survival up to time " + horizon;
            case CONTROL_SURVIVAL -> "control arm's survival at time " + horizon;
            case MEDIAN_DIFFERENCE -> "gain in median survival";
        };
    }

    private static String withTruth(String title, double truth) {
        return title + ", whose true value is " + (Double.isNaN(truth) ? "not known" : Text.brief(truth));
    }

    private void curveFigures(Html page, String name, List<Performance> rows) {
        for (CurveEstimand estimand : CurveEstimand.values()) {
            if (rows.stream()
                    .anyMatch(
                            row -> !Double.isNaN(row.curve(estimand).coverage().value()))) {
                page.figure(
                        "coverage-" + estimand.key().replace('_', '-') + "-" + name,
                        () -> StudyFigures.coverage(
                                "coverage of the " + title(estimand),
                                rows,
                                study.settings().get(Settings.LEVEL),
                                row -> row.curve(estimand).coverage()),
                        "Lines are two Monte Carlo errors either side. Only the replicates with this interval count.");
            }
        }
    }

    private Optional<Performance> reference(Cell cell) {
        return reference.flatMap(name ->
                rows(cell).stream().filter(row -> row.method().equals(name)).findFirst());
    }

    private void factorFigures(Html page, String factor) {
        List<Performance> rows = result.performance();
        String name = factor.replaceAll("[^A-Za-z0-9-]", "-");
        String caption = "Bands are two Monte Carlo errors either side.";
        page.heading("Against " + factor);
        if (SampleSizes.FACTORS.contains(factor)) {
            page.figure(
                    "power-" + name,
                    () -> GridFigures.against(factor, rows, "Power", Performance::rejection, SampleSizes.POWER),
                    "The share of intervals that exclude 1. It is power only for a method whose coverage holds.");
        }
        page.figure(
                        "bias-by-" + name,
                        () -> GridFigures.against(factor, rows, "Bias of log HR", Performance::logBias, 0),
                        caption)
                .figure(
                        "coverage-by-" + name,
                        () -> GridFigures.against(
                                factor,
                                rows,
                                "Coverage",
                                Performance::coverage,
                                study.settings().get(Settings.LEVEL)),
                        caption)
                .figure(
                        "width-by-" + name,
                        () -> GridFigures.against(factor, rows, "Median log width", Performance::medianLogWidth, 0),
                        caption);
    }

    private List<Performance> rows(Cell cell) {
        return result.performance().stream()
                .filter(row -> row.cell().equals(cell))
                .toList();
    }
}
