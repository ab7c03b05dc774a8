package org.bimm.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.bimm.Execution;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Lazy;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ResultFolder;

/** What was read, the estimates and the warnings of an {@link Analysis}. */
public final class AnalysisReport extends PageReport {
    private final LoadedTrial input;
    private final Analysis analysis;
    private final boolean detailed;
    private final Lazy<Optional<ConfoundingSection>> confounding;

    private AnalysisReport(LoadedTrial input, Analysis analysis, boolean detailed) {
        super("analyze", "Treatment effect adjusted for switching");
        this.input = input;
        this.analysis = analysis;
        this.detailed = detailed;
        confounding = new Lazy<>(() ->
                new Headline(input, analysis).leader().flatMap(method -> ConfoundingSection.of(analysis, method)));
    }

    /** Reports an analysis of this input. */
    public static AnalysisReport of(LoadedTrial input, Analysis analysis) {
        return new AnalysisReport(input, analysis, false);
    }

    /** Returns a copy whose text also has each method's assumption, the sampling diagnostics and all notes. JSON and the page always have them. */
    public AnalysisReport withDetails() {
        return new AnalysisReport(input, analysis, true);
    }

    @Override
    public String text() {
        return new AnalysisText(input, analysis, detailed).text();
    }

    @Override
    public List<String> warnings() {
        return AnalysisTables.warnings(input, analysis);
    }

    @Override
    public String json() {
        return Json.write(AnalysisRecords.document(input, analysis));
    }

    @Override
    public String csv() {
        return Csv.of(AnalysisRecords.rows(input, analysis));
    }

    @Override
    Execution execution() {
        return analysis.settings().execution();
    }

    @Override
    void prepare() {
        confounding.get();
    }

    @Override
    List<Runnable> files(Path folder) {
        return AnalysisFiles.jobs(analysis, folder);
    }

    @Override
    List<String> write(Html page) {
        new AnalysisPage(input, analysis, page).write(confounding.get());
        return page.finish(input.files(), SettingsRecord.of(analysis.methods(), analysis.settings()));
    }

    /** Writes only the {@code draws-METHOD.csv} files into a folder, in place of those of an earlier call. */
    public void writeDraws(Path folder) {
        writeApart(input, folder, ResultFolder.DRAWS, stage -> AnalysisFiles.writeDraws(analysis, stage));
    }

    /**
     * Writes the draws, curves, imputed trials and log-likelihoods into a folder, for another program to read: {@code fit.json}, and the
     * binary tables that it describes. They take the place of those of an earlier call.
     */
    public void writeFit(Path folder) {
        writeApart(input, folder, ResultFolder.FIT, stage -> new SavedFit(analysis, stage).write());
    }
}
