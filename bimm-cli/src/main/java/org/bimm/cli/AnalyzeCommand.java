package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.report.AnalysisReport;

/** {@code bimm analyze}. */
final class AnalyzeCommand extends Command {
    private final InputOptions input = include(new InputOptions());
    private final MethodOptions options = include(new MethodOptions());
    private final OutputOptions output = include(new OutputOptions());
    private final Flag<Double> horizon = option(
            14,
            "--horizon",
            "T",
            Double.class,
            "Restrict mean survival to this time (default: the end of the shorter arm).");
    private final Flag<Path> saveDraws = option(
            91,
            "--save-draws",
            "DIR",
            Path.class,
            "Write only the draws into this folder, which is quicker than --out.");

    AnalyzeCommand() {
        super(
                List.of(
                        "Estimate the hazard ratio without switching, by BIMM and the classical methods.",
                        "FILE has the columns arm (1 experimental, 0 control), time and event (1 or 0), and optionally id, progression_time, switch_time and cutoff_time, left empty where they do not apply. ADaM and the paper's authors' layout are recognised too. It may be delimited text, .xlsx, .sas7bdat or .xpt."),
                List.of(
                        "bimm analyze examples/trial.csv",
                        "bimm analyze examples/trial.csv --methods itt,bimm --cuts 1,2,3,4 --prior 1,2 --out results"));
    }

    @Override
    int run(Terminal terminal) {
        Catalogue catalogue = options.catalogue();
        List<Estimator> methods = options.methods(catalogue);
        Settings settings = options.choices(catalogue)
                .put(Settings.HORIZON, horizon.value())
                .settings();
        LoadedTrial loaded = input.load(terminal);
        Path draws = saveDraws.value();
        if (draws != null) {
            AtomicFiles.prepareFolder(draws);
        }
        Analysis analysis = output.compute(
                terminal, execution -> Analysis.of(loaded.trial(), methods, settings.withExecution(execution)));
        AnalysisReport report = AnalysisReport.of(loaded, analysis);
        output.deliver(report, terminal);
        if (draws != null) {
            report.writeDraws(draws);
        }
        return analysis.isComplete() ? DONE : NOT_ESTIMABLE;
    }
}
