package org.bimm.report;

import java.util.List;
import java.util.Map;
import org.bimm.analysis.Scaling;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.Version;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;

/** The times of whole jobs at two sizes of trial. Like {@link ThroughputReport}, it varies from run to run. */
public final class ScalingReport extends PageReport {
    private final List<Scaling> rows;
    private final int threads;

    private ScalingReport(List<Scaling> rows, int threads) {
        super("bench", "Speed of whole jobs");
        this.rows = List.copyOf(rows);
        this.threads = threads;
    }

    /** Reports jobs that were timed on so many threads. */
    public static ScalingReport of(List<Scaling> rows, int threads) {
        return new ScalingReport(rows, threads);
    }

    @Override
    public String text() {
        return new Page().table(grid()).lines(List.of(note())).toString();
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public String json() {
        return Json.write(Maps.ordered(
                "format_version", FORMAT_VERSION,
                "rows", records(),
                "warnings", warnings(),
                "provenance", Maps.ordered("version", Version.current(), "machine", ThroughputReport.machine())));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        return page.table(grid()).paragraph(note()).finish(List.of(), Map.of());
    }

    private String note() {
        return "Each time is the median of the runs that fit in `seconds`, or of one, after as long untimed, on "
                + Text.count(threads, "thread") + " of " + ThroughputReport.machine() + ".";
    }

    private Grid grid() {
        Grid grid = Grid.of(1, "Job", "Patients", "ms", "ms with ten times as many", "Times as long");
        rows.forEach(row -> grid.add(
                row.job(),
                row.patients(),
                Text.fixed(1000 * row.seconds(), 2),
                Text.fixed(1000 * row.tenfoldSeconds(), 2),
                Text.fixed(row.growth(), 1)));
        return grid;
    }

    private List<Map<String, Object>> records() {
        return rows.stream()
                .map(row -> Maps.ordered(
                        "job", row.job(),
                        "patients", row.patients(),
                        "threads", threads,
                        "seconds", row.seconds(),
                        "tenfold_seconds", row.tenfoldSeconds(),
                        "growth", row.growth()))
                .toList();
    }
}
