package org.bimm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.analysis.PriorCheck;
import org.bimm.chart.internal.PriorFigures;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Maps;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ResultFolder;

/** What the priors of a {@link PriorCheck} imply, beside the data. */
public final class PriorReport extends PageReport {
    /** The kind of its folder. It is not an analysis's, so that neither takes the place of the other. */
    public static final String KIND = "analyze, prior alone";

    private static final String OPENING =
            "These are draws from the prior alone, set beside the data. Nothing was fitted, and nothing here estimates the treatment effect.";

    private final LoadedTrial input;
    private final PriorCheck check;
    private final String level;

    private PriorReport(LoadedTrial input, PriorCheck check) {
        super(KIND, "What the prior implies");
        this.input = input;
        this.check = check;
        level = AnalysisTables.level(check.settings());
    }

    /** Reports a check against this input. */
    public static PriorReport of(LoadedTrial input, PriorCheck check) {
        return new PriorReport(input, check);
    }

    @Override
    public String text() {
        Page page = new Page().lines(List.of(OPENING)).lines(AnalysisTables.reading(input, check.settings()));
        for (PriorCheck.Drawn drawn : check.drawn()) {
            for (PriorCheck.Implied arm : drawn.arms()) {
                page.lines(List.of(PriorTables.title(drawn, arm), PriorTables.centring(arm)))
                        .table(PriorTables.hazards(arm, level))
                        .table(PriorTables.survival(arm, level));
            }
            page.list("Notes on " + drawn.method(), drawn.prior().notes());
        }
        return page.list("Key", check.drawn().isEmpty() ? List.of() : key())
                .list("Cannot be drawn", PriorTables.failures(check))
                .list("Warnings", warnings())
                .toString();
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(input.warnings().stream(), check.warnings().stream())
                .toList();
    }

    @Override
    public String json() {
        return Json.write(Maps.ordered(
                "format_version", FORMAT_VERSION,
                "prior_only", true,
                "level", check.settings().get(Settings.LEVEL),
                "priors", PriorRecords.methods(check),
                "warnings", warnings(),
                "provenance", AnalysisRecords.provenance(input, check.methods(), check.settings())));
    }

    @Override
    public String csv() {
        return Csv.of(PriorRecords.pieces(check));
    }

    /** Writes only the {@code draws-METHOD.csv} files into a folder, in place of those of an earlier call. */
    public void writeDraws(Path folder) {
        writeApart(
                input,
                folder,
                ResultFolder.PRIOR_DRAWS,
                stage -> check.drawn().forEach(drawn -> writeDraws(drawn, stage)));
    }

    @Override
    Execution execution() {
        return check.settings().execution();
    }

    @Override
    List<Runnable> files(Path folder) {
        List<Runnable> jobs = new ArrayList<>();
        jobs.add(() -> AtomicFiles.write(folder.resolve("prior-survival.csv"), Csv.of(PriorRecords.points(check))));
        check.drawn().forEach(drawn -> jobs.add(() -> writeDraws(drawn, folder)));
        return jobs;
    }

    @Override
    List<String> write(Html page) {
        page.answer(OPENING)
                .list(PriorTables.failures(check).stream()
                        .map(reason -> "The prior cannot be drawn for " + reason)
                        .toList())
                .warnings(warnings());
        for (PriorCheck.Drawn drawn : check.drawn()) {
            drawn.arms().forEach(arm -> write(drawn, arm, page));
        }
        return page.heading("Key")
                .list(key())
                .heading("Data")
                .list(AnalysisTables.reading(input, check.settings()))
                .finish(input.files(), SettingsRecord.of(check.methods(), check.settings()));
    }

    private void write(PriorCheck.Drawn drawn, PriorCheck.Implied arm, Html page) {
        String suffix = arm.arm().label() + "-" + drawn.method();
        double chance = check.settings().get(Settings.LEVEL);
        page.heading(PriorTables.title(drawn, arm))
                .paragraph(PriorTables.centring(arm))
                .list(drawn.prior().notes())
                .table(PriorTables.hazards(arm, level))
                .figure(
                        "prior-survival-" + suffix,
                        () -> PriorFigures.survival(
                                drawn.method(), arm, chance, AnalysisTables.labels(check.settings())),
                        "The band holds the prior's uncertainty about the true curve, without a trial's sampling error. An observed curve that lies far outside it, where many are at risk, conflicts with the prior.")
                .table(PriorTables.survival(arm, level))
                .figure(
                        "prior-hazards-" + suffix,
                        () -> PriorFigures.hazards(
                                drawn.method(), arm, chance, AnalysisTables.labels(check.settings())),
                        "A piece without events has no observed rate on this scale. Each panel has its own scale, and a very wide band is cut off at its edge.")
                .table(PriorTables.pieces(arm, level));
    }

    private static void writeDraws(PriorCheck.Drawn drawn, Path folder) {
        DrawsFiles.write(drawn.prior().draws(), folder.resolve("draws-" + drawn.method() + ".csv"));
    }

    private List<String> key() {
        TimeLabels labels = AnalysisTables.labels(check.settings());
        return Stream.concat(
                        PriorTables.key().stream(),
                        labels
                                .unit()
                                .map(unit -> "Times are in " + unit + ", and rates are " + labels.perUnit() + ".")
                                .stream())
                .toList();
    }
}
