package org.bimm.cli;

import java.nio.file.Path;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Inputs;
import org.bimm.io.internal.ResultFolder;
import org.bimm.report.AnalysisReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --save-fit}, by which the R package keeps an analysis. */
final class SaveFitOption {
    @Option(
            names = "--save-fit",
            paramLabel = "DIR",
            description = "Write the draws, curves, imputed trials and log-likelihoods in binary, for another program.")
    private @Nullable Path folder;

    boolean isGiven() {
        return folder != null;
    }

    /** Refuses a folder that cannot take the fit, as one of these others that the command writes cannot. */
    void prepare(Terminal terminal, @Nullable Path... others) {
        if (folder == null) {
            return;
        }
        for (Path other : others) {
            if (other != null && Inputs.isSame(folder, other)) {
                throw new InvalidInputException(
                        "--save-fit shares " + other + " with other results: give it a folder of its own.");
            }
        }
        new ResultFolder(folder, ResultFolder.FIT, terminal.arguments()).prepare();
    }

    void write(AnalysisReport report) {
        if (folder != null) {
            report.writeFit(folder);
        }
    }
}
