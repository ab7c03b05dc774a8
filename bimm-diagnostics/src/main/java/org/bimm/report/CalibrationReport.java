package org.bimm.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.chart.internal.CalibrationFigure;
import org.bimm.check.Calibration;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.Version;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ShellCommand;

/** The outcome of a simulation-based calibration, ending in a verdict. */
public final class CalibrationReport extends PageReport {
    private final Calibration calibration;
    private final Calibration.Detectable detectable;
    private final String verdict;

    private CalibrationReport(Calibration calibration) {
        super("sbc", "Simulation-based calibration");
        this.calibration = calibration;
        detectable = calibration.detectable();
        verdict = CalibrationVerdict.of(calibration, detectable);
    }

    /** Reports this calibration. */
    public static CalibrationReport of(Calibration calibration) {
        return new CalibrationReport(calibration);
    }

    @Override
    public String text() {
        return new Page()
                .lines(List.of(design()))
                .table(grid())
                .lines(List.of(legend()))
                .list("Warnings", warnings())
                .lines(List.of("Verdict: " + verdict))
                .toString();
    }

    @Override
    public List<String> warnings() {
        return calibration.warnings();
    }

    @Override
    public String json() {
        return Json.write(Maps.ordered(
                "format_version",
                FORMAT_VERSION,
                "passed",
                calibration.passed(),
                "verdict",
                verdict,
                "false_alarm_rate",
                Calibration.FALSE_ALARM_RATE,
                "mean_thinning",
                calibration.meanThinning(),
                "imported",
                calibration.isImported(),
                "simulations",
                tally(),
                "detectable",
                Maps.ordered(
                        "power",
                        Calibration.Detectable.POWER,
                        "shift",
                        detectable.shift(),
                        "sd_ratio_below",
                        detectable.narrow(),
                        "sd_ratio_above",
                        detectable.wide()),
                "coverage_50_mcse",
                coverageError(0.5),
                "coverage_90_mcse",
                coverageError(0.9),
                "variables",
                records(),
                "ecdf",
                curves(),
                "warnings",
                warnings(),
                "provenance",
                Maps.ordered("version", Version.current(), "settings", calibration.settings())));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        return page.answer(verdict)
                .paragraph(design())
                .warnings(warnings())
                .figure(
                        "ecdf",
                        () -> CalibrationFigure.of(calibration),
                        "A hump means that the draws are too high, and a dip too low. A hump then a dip means that they are too narrow, and a dip then a hump too wide.")
                .table(grid())
                .paragraph(legend())
                .finish(List.of(), calibration.settings());
    }

    private String design() {
        Calibration.Tally tally = calibration.tally();
        return "Settings: " + String.join(" ", ShellCommand.pairs(calibration.settings())) + ". In " + tally.ranked()
                + " of " + tally.simulations() + " simulations, the truth was ranked among " + tally.draws()
                + (calibration.isImported() ? " imported" : "") + " draws. Chains were thinned by "
                + Text.brief(calibration.meanThinning()) + " on average.";
    }

    private String legend() {
        return "Adjusted p allows for testing "
                + Text.count(calibration.variables().size(), "variable")
                + ", and fails at " + Text.brief(Calibration.FALSE_ALARM_RATE)
                + ". In 50% and In 90% say how often the draws' central intervals held the truth, with Monte Carlo errors of "
                + Text.percent(coverageError(0.5)) + " and " + Text.percent(coverageError(0.9)) + ".";
    }

    private double coverageError(double level) {
        return Math.sqrt(level * (1 - level) / calibration.tally().ranked());
    }

    private Grid grid() {
        Grid grid = Grid.of(2, "Variable", "Ranks", "p", "Adjusted p", "ECDF gap", "In 50%", "In 90%");
        for (Calibration.Ranks ranks : calibration.variables()) {
            Calibration.Shape shape = calibration.shape(ranks);
            grid.add(
                    ranks.name(),
                    (shape == Calibration.Shape.UNIFORM ? "" : ranks.passed() ? "doubtful: " : "NOT UNIFORM: ")
                            + CalibrationVerdict.words(shape),
                    Text.pValue(ranks.pValue()),
                    Text.pValue(adjusted(ranks)),
                    Text.fixed(largest(ranks), 3),
                    Text.percent(ranks.coverage(0.5)),
                    Text.percent(ranks.coverage(0.9)));
        }
        return grid;
    }

    private List<Map<String, Object>> records() {
        return calibration.variables().stream()
                .map(ranks -> Maps.ordered(
                        "name",
                        ranks.name(),
                        "passed",
                        ranks.passed(),
                        "p_value",
                        ranks.pValue(),
                        "max_ecdf_difference",
                        largest(ranks),
                        "adjusted_p_value",
                        adjusted(ranks),
                        "shape",
                        CalibrationVerdict.words(calibration.shape(ranks)),
                        "coverage_50",
                        ranks.coverage(0.5),
                        "coverage_90",
                        ranks.coverage(0.9)))
                .toList();
    }

    private Map<String, Object> tally() {
        Calibration.Tally tally = calibration.tally();
        return Maps.ordered(
                "total",
                tally.simulations(),
                "ranked",
                tally.ranked(),
                "draws",
                tally.draws(),
                "correlated",
                tally.correlated(),
                "unranked",
                tally.unranked(),
                "absent_variables",
                tally.absent());
    }

    private Map<String, Object> curves() {
        Map<String, Object> differences = new LinkedHashMap<>();
        calibration.variables().forEach(ranks -> differences.put(ranks.name(), ranks.difference()));
        return Maps.ordered(
                "lower", calibration.lowerBand(), "upper", calibration.upperBand(), "differences", differences);
    }

    private double adjusted(Calibration.Ranks ranks) {
        return Math.min(1, ranks.pValue() * calibration.variables().size());
    }

    private static double largest(Calibration.Ranks ranks) {
        return ranks.difference().stream().mapToDouble(Math::abs).max().orElse(0);
    }
}
