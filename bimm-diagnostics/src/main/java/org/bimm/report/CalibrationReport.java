package org.bimm.report;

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

    private CalibrationReport(Calibration calibration) {
        super("sbc", "Simulation-based calibration");
        this.calibration = calibration;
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
                .list("Warnings", warnings())
                .lines(List.of("Verdict: " + verdict()))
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
                verdict(),
                "false_alarm_rate",
                Calibration.FALSE_ALARM_RATE,
                "mean_thinning",
                calibration.meanThinning(),
                "variables",
                records(),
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
        return page.answer(verdict())
                .paragraph(design())
                .warnings(warnings())
                .figure(
                        "ecdf",
                        () -> CalibrationFigure.of(calibration),
                        "A hump means that the draws are too high, and a dip too low. A hump then a dip means that they are too narrow.")
                .table(grid())
                .finish(List.of(), calibration.settings());
    }

    private String design() {
        return "Settings: " + String.join(" ", ShellCommand.pairs(calibration.settings())) + ". Chains were thinned by "
                + Text.brief(calibration.meanThinning()) + " on average.";
    }

    private String verdict() {
        String rate = " A right sampler fails at most " + Text.percent(Calibration.FALSE_ALARM_RATE)
                + " of the time, over all variables together.";
        List<String> failed = calibration.variables().stream()
                .filter(ranks -> !ranks.passed())
                .map(Calibration.Ranks::name)
                .toList();
        return (failed.isEmpty()
                        ? "Passed: the ranks of every variable look uniform."
                        : "Failed for " + Text.list(failed)
                                + ". Check that the kernel's init draws from the prior that its step assumes, and that step uses the data it is given. For a log density, check that it and its draw are of one distribution.")
                + rate;
    }

    private Grid grid() {
        Grid grid = Grid.of(2, "Variable", "Ranks", "p", "Largest ECDF difference");
        calibration
                .variables()
                .forEach(ranks -> grid.add(
                        ranks.name(),
                        ranks.passed() ? "uniform" : "NOT UNIFORM",
                        Text.pValue(ranks.pValue()),
                        Text.fixed(largest(ranks), 3)));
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
                        largest(ranks)))
                .toList();
    }

    private static double largest(Calibration.Ranks ranks) {
        return ranks.difference().stream().mapToDouble(Math::abs).max().orElse(0);
    }
}
