package org.bimm.report;

import java.nio.file.Path;
import org.bimm.analysis.Analysis;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.sampler.Posterior;

/** The data files that stand beside an analysis's results. */
final class AnalysisFiles {
    private AnalysisFiles() {}

    static void write(Analysis analysis, Path folder) {
        analysis.results().forEach((name, result) -> {
            result.attachment(Posterior.class)
                    .ifPresent(
                            posterior -> DrawsFiles.write(posterior.draws(), folder.resolve("draws-" + name + ".csv")));
        });
    }
}
