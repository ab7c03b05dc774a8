package org.bimm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bimm.analysis.Race;
import org.bimm.analysis.Throughput;
import org.bimm.bench.internal.Timing;
import org.bimm.chart.internal.ComparisonFigures;
import org.bimm.diagnostics.Convergence;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;

/** Draws and effective draws per second, by hazard model and threads, beside any rivals. Unlike all other reports, it varies from run to run. */
public final class ThroughputReport extends PageReport {
    /** Repeats whose times differ by more than this factor were disturbed. */
    private static final double UNSTEADY = 1.5;

    /** A speed-up may exceed the threads by this factor through noise alone. */
    private static final double NOISE = 1.1;

    private final LoadedTrial input;
    private final Estimator method;
    private final Settings settings;
    private final Race race;
    private final List<RaceRow> rows;

    private ThroughputReport(LoadedTrial input, Estimator method, Settings settings, Race race) {
        super("bench", "Sampler speed");
        this.input = input;
        this.method = method;
        this.settings = settings;
        this.race = race;
        rows = RaceRow.of(race);
    }

    /** Reports what {@link Throughput#of} measured for this input, method and settings. */
    public static ThroughputReport of(LoadedTrial input, Estimator method, Settings settings, List<Throughput> rows) {
        List<Race.Entry> entries = rows.stream()
                .map(row -> new Race.Entry(
                        row, new Race.Time(row.seconds(), Double.NaN, Double.NaN), Race.Time.UNKNOWN, Double.NaN))
                .toList();
        return ofRace(input, method, settings, new Race(entries, List.of()));
    }

    /** Reports what {@link Race#of} measured for this input, method and settings. */
    public static ThroughputReport ofRace(LoadedTrial input, Estimator method, Settings settings, Race race) {
        return new ThroughputReport(input, method, settings, race);
    }

    @Override
    public String text() {
        return new Page()
                .lines(AnalysisTables.reading(input))
                .table("Sampling alone, warm-up included:", sampling())
                .table("The whole analysis, with imputation and refits:", whole())
                .lines(notes())
                .list("Warnings", warnings())
                .toString();
    }

    @Override
    public List<String> warnings() {
        Set<String> all = new LinkedHashSet<>(input.warnings());
        for (Race.Challenge each : race.rivals()) {
            String label = each.rival().label();
            if (!each.agreement().passed()) {
                all.add(label + ": its speed does not count, with " + each.model() + " as the reference. "
                        + each.agreement().verdict());
            }
            each.rival().draws().allWarnings().forEach(warning -> all.add(label + ": " + warning));
            if (!each.missing().isEmpty()) {
                all.add(label + " has no draws of " + Text.list(each.missing())
                        + ", so it may have done less work than " + each.model() + ".");
            }
        }
        for (RaceRow row : rows) {
            if (row.largestRhat() > Convergence.MAX_RHAT) {
                all.add(row.model() + ": R-hat is " + Text.fixed(row.largestRhat(), 3) + ", so its ESS is unreliable. "
                        + (row.agreement().isEmpty() ? "Use more `warmup` and `draws`." : "Run it for longer."));
            }
            if (isUnsteady(row.whole())
                    || isUnsteady(row.sampling())
                    || row.speedUp() > NOISE * row.threads().orElse(1)) {
                all.add(
                        "Some times vary widely between repeats, or gain more from threads than they can. Close other programs, and raise `seconds`.");
            }
        }
        all.addAll(SettingsRecord.unused(List.of(method), settings));
        return List.copyOf(all);
    }

    @Override
    public String json() {
        Map<String, Object> provenance = AnalysisRecords.provenance(input, List.of(method), settings);
        provenance.put(
                "models",
                race.entries().stream()
                        .map(entry -> entry.whole().model())
                        .distinct()
                        .toList());
        provenance.put("machine", machine());
        List<Map<String, Object>> rivals = race.rivals().stream()
                .map(each -> Maps.ordered(
                        "label", each.rival().label(),
                        "compared_with", each.model(),
                        "agreement", AgreementSection.summary(each.agreement()),
                        "inputs", AnalysisRecords.files(each.rival().draws().files())))
                .toList();
        return Json.write(Maps.ordered(
                "format_version",
                FORMAT_VERSION,
                "rows",
                records(),
                "rivals",
                rivals,
                "warnings",
                warnings(),
                "provenance",
                provenance));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        List<ComparisonFigures.Runner> runners = rows.stream()
                .map(RaceRow::runner)
                .filter(runner -> runner.rate() > 0)
                .toList();
        page.heading("Sampling alone, warm-up included");
        if (!runners.isEmpty()) {
            page.figure(
                    "race",
                    () -> ComparisonFigures.race(runners),
                    "Further right is faster. A rival counts only if its draws agree with ours.");
        }
        return page.table(sampling())
                .heading("The whole analysis, with imputation and refits")
                .table(whole())
                .list(notes())
                .warnings(warnings())
                .finish(
                        Stream.concat(
                                        input.files().stream(),
                                        race.rivals().stream().flatMap(each -> each.rival().draws().files().stream()))
                                .toList(),
                        SettingsRecord.of(List.of(method), settings));
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        notes.add(
                "Each time is the median of " + Timing.ROUNDS + " repeats by " + method.name() + ", on " + machine()
                        + ". The spread is half the range of the repeats, as a share of the median, and holds for every rate in its row. ESS is bulk ESS.");
        race.rivals().stream()
                .filter(each -> each.agreement().passed())
                .forEach(each -> notes.add(each.rival().label() + " has the time that you gave, and " + each.model()
                        + " as its reference. " + each.agreement().verdict()));
        return notes;
    }

    private static boolean isUnsteady(Race.Time time) {
        return time.longest() > UNSTEADY * time.shortest();
    }

    static String machine() {
        return Text.count(Runtime.getRuntime().availableProcessors(), "processor") + " ("
                + System.getProperty("os.arch") + ") with Java "
                + Runtime.version().feature();
    }

    private Grid sampling() {
        List<String> header = new ArrayList<>(List.of("Model", "Threads", "ms", "Spread", "ESS/s, slowest", "R-hat"));
        if (!race.rivals().isEmpty()) {
            header.add("Posterior");
        }
        Grid grid = Grid.of(1, header.toArray(String[]::new));
        for (RaceRow row : rows) {
            Object[] cells = {
                row.model(),
                row.threads().map(String::valueOf).orElse(""),
                Text.fixed(1000 * row.sampling().median(), 1),
                spread(row.sampling()),
                rate(row.samplerEss() / row.sampling().median()),
                Text.fixed(row.largestRhat(), 3),
                row.agreement()
                        .map(own -> own.passed() ? "agrees" : row.fault())
                        .orElse("")
            };
            grid.add(Arrays.copyOf(cells, header.size()));
        }
        return grid;
    }

    private Grid whole() {
        Grid grid = Grid.of(
                1,
                "Model",
                "Threads",
                "ms",
                "Draws/s",
                "ESS/s, log HR",
                "ESS/s, slowest",
                "R-hat",
                "Speed-up",
                "Spread");
        for (RaceRow row : rows) {
            double seconds = row.whole().median();
            row.threads()
                    .ifPresent(threads -> grid.add(
                            row.model(),
                            threads,
                            Text.fixed(1000 * seconds, 1),
                            rate(row.draws() / seconds),
                            rate(row.logHazardRatioEss() / seconds),
                            rate(row.smallestEss() / seconds),
                            Text.fixed(row.largestRhat(), 3),
                            Text.fixed(row.speedUp(), 2),
                            spread(row.whole())));
        }
        return grid;
    }

    private static String rate(double perSecond) {
        return perSecond < 100 ? Text.brief(perSecond) : Text.fixed(perSecond, 0);
    }

    private static String spread(Race.Time time) {
        double share = (time.longest() - time.shortest()) / 2 / time.median();
        return Double.isNaN(share) ? "" : Text.fixed(100 * share, 0) + "%";
    }

    private List<Map<String, Object>> records() {
        return rows.stream().map(RaceRow::record).toList();
    }
}
