package org.bimm.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bimm.analysis.Throughput;
import org.bimm.diagnostics.Convergence;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;

/** Draws and effective draws per second, by hazard model and threads. Unlike all other reports, it varies from run to run. */
public final class ThroughputReport extends PageReport {
    private final LoadedTrial input;
    private final Estimator method;
    private final Settings settings;
    private final List<Throughput> rows;

    private ThroughputReport(LoadedTrial input, Estimator method, Settings settings, List<Throughput> rows) {
        super("bench", "Sampler speed");
        this.input = input;
        this.method = method;
        this.settings = settings;
        this.rows = List.copyOf(rows);
    }

    /** Reports what {@link Throughput#of} measured for this input, method and settings. */
    public static ThroughputReport of(LoadedTrial input, Estimator method, Settings settings, List<Throughput> rows) {
        return new ThroughputReport(input, method, settings, rows);
    }

    @Override
    public String text() {
        return new Page()
                .lines(AnalysisTables.reading(input))
                .table(grid())
                .lines(List.of(note()))
                .list("Warnings", warnings())
                .toString();
    }

    @Override
    public List<String> warnings() {
        Stream<String> unmixed = rows.stream()
                .filter(row -> row.largestRhat() > Convergence.MAX_RHAT)
                .map(row -> row.model() + ": R-hat is " + Text.fixed(row.largestRhat(), 3)
                        + ", so its ESS is unreliable. Use more `warmup` and `draws`.")
                .distinct();
        return Stream.of(input.warnings().stream(), unmixed, SettingsRecord.unused(List.of(method), settings).stream())
                .flatMap(each -> each)
                .toList();
    }

    @Override
    public String json() {
        Map<String, Object> provenance = AnalysisRecords.provenance(input, List.of(method), settings);
        provenance.put("models", rows.stream().map(Throughput::model).distinct().toList());
        provenance.put("machine", machine());
        return Json.write(Maps.ordered(
                "format_version", FORMAT_VERSION, "rows", records(), "warnings", warnings(), "provenance", provenance));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        return page.table(grid())
                .paragraph(note())
                .warnings(warnings())
                .finish(input.files(), SettingsRecord.of(List.of(method), settings));
    }

    private String note() {
        return "Each time is the median of whole analyses by " + method.name() + ", warm-up included, on " + machine()
                + ". ESS is bulk ESS: of log HR, and of the slowest variable.";
    }

    static String machine() {
        return Text.count(Runtime.getRuntime().availableProcessors(), "processor") + " ("
                + System.getProperty("os.arch") + ") with Java "
                + Runtime.version().feature();
    }

    private Grid grid() {
        Grid grid =
                Grid.of(1, "Model", "Threads", "ms", "Draws/s", "ESS/s, log HR", "ESS/s, slowest", "R-hat", "Speed-up");
        rows.forEach(row -> grid.add(
                row.model(),
                row.threads(),
                Text.fixed(1000 * row.seconds(), 1),
                Text.fixed(row.draws() / row.seconds(), 0),
                Text.fixed(row.logHazardRatioEss() / row.seconds(), 0),
                Text.fixed(row.smallestEss() / row.seconds(), 0),
                Text.fixed(row.largestRhat(), 3),
                Text.fixed(speedUp(row), 2)));
        return grid;
    }

    private List<Map<String, Object>> records() {
        return rows.stream()
                .map(row -> Maps.ordered(
                        "model",
                        row.model(),
                        "threads",
                        row.threads(),
                        "seconds",
                        row.seconds(),
                        "draws",
                        row.draws(),
                        "draws_per_second",
                        row.draws() / row.seconds(),
                        "log_hr_ess_per_second",
                        row.logHazardRatioEss() / row.seconds(),
                        "min_ess_per_second",
                        row.smallestEss() / row.seconds(),
                        "max_rhat",
                        row.largestRhat(),
                        "speedup",
                        speedUp(row)))
                .toList();
    }

    private double speedUp(Throughput row) {
        return rows.stream()
                .filter(other -> other.model().equals(row.model()) && other.threads() == 1)
                .mapToDouble(other -> other.seconds() / row.seconds())
                .findFirst()
                .orElse(Double.NaN);
    }
}
