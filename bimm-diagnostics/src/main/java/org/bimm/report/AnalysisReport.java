package org.bimm.report;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.bimm.Execution;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.SettingsRecord;
import org.bimm.io.InputFile;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ResultFolder;

/** What was read, the estimates and the warnings of an {@link Analysis}. */
public final class AnalysisReport extends PageReport {
    private final LoadedTrial input;
    private final Analysis analysis;

    private AnalysisReport(LoadedTrial input, Analysis analysis) {
        super("analyze", "Treatment effect adjusted for switching");
        this.input = input;
        this.analysis = analysis;
    }

    /** Reports an analysis of this input. */
    public static AnalysisReport of(LoadedTrial input, Analysis analysis) {
        return new AnalysisReport(input, analysis);
    }

    @Override
    public String text() {
        Headline headline = new Headline(input, analysis);
        Page page = new Page()
                .lines(List.of(headline.sentence()))
                .lines(AnalysisTables.reading(input, analysis.settings()))
                .table(AnalysisTables.arms(input))
                .table(AnalysisTables.estimates(analysis))
                .lines(List.of(AnalysisTables.estimatesNote(analysis)));
        SurvivalTables milestones = new SurvivalTables(analysis);
        if (milestones.isWanted()) {
            page.table(milestones.survival())
                    .table(milestones.restrictedMeans())
                    .lines(List.of(milestones.note()));
        }
        return page.list(headline.lead().map(lead -> "By " + lead.getKey()).orElse(""), headline.details())
                .table(AnalysisTables.assumptions(analysis.methods()))
                .list("Sampling", AnalysisTables.sampling(analysis))
                .list("Not estimable", AnalysisTables.failures(analysis))
                .list("Warnings", warnings())
                .toString();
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
    List<String> write(Html page) {
        AnalysisFiles.jobs(analysis, page.folder()).forEach(page::beside);
        new AnalysisPage(input, analysis, page).write();
        return page.finish(input.files(), SettingsRecord.of(analysis.methods(), analysis.settings()));
    }

    /** Writes only the {@code draws-METHOD.csv} files into a folder, in place of those of an earlier call. */
    public void writeDraws(Path folder) {
        writeApart(folder, ResultFolder.DRAWS, stage -> AnalysisFiles.writeDraws(analysis, stage));
    }

    /**
     * Writes the draws, curves, imputed trials and log-likelihoods into a folder, for another program to read: {@code fit.json}, and the
     * binary tables that it describes. They take the place of those of an earlier call.
     */
    public void writeFit(Path folder) {
        writeApart(folder, ResultFolder.FIT, stage -> new SavedFit(analysis, stage).write());
    }

    private void writeApart(Path folder, String kind, Consumer<Path> files) {
        new ResultFolder(
                        folder,
                        kind,
                        input.files().stream().map(InputFile::name).toList())
                .write(stage -> {
                    files.accept(stage);
                    return List.of();
                });
    }
}
