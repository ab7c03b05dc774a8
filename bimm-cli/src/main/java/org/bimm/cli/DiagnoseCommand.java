package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.draws.Draws;
import org.bimm.io.internal.Source;
import org.bimm.report.ConvergenceReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bimm diagnose}. */
@Command(
        name = "diagnose",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {"Judge whether Markov chains have converged: R-hat, ESS and Monte Carlo error.", ""},
        footer = {
            "",
            "Examples:",
            "  bimm diagnose results/draws-bimm.csv",
            "  bimm diagnose output_1.csv output_2.csv",
            "  bimm diagnose CODAindex.txt CODAchain1.txt CODAchain2.txt"
        })
final class DiagnoseCommand implements Action {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Our draws files, CmdStan CSV files, or a CODA index with its chains; - for standard input.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--variables",
            split = ",(?![^\\[]*\\])",
            splitSynopsisLabel = ",",
            paramLabel = "NAME",
            description = "Diagnose only these.",
            order = 1)
    @Nullable
    List<String> variables;

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    public int run(Terminal terminal) {
        LoadedDraws loaded = files.equals(List.of("-"))
                ? DrawsFiles.read("standard input", terminal.in())
                : DrawsFiles.read(files.stream().map(Source::path).toList());
        Draws draws = variables == null ? loaded.draws() : loaded.draws().select(variables);
        output.deliver(
                ConvergenceReport.of(loaded, output.compute(terminal, execution -> Convergence.of(draws, execution))),
                terminal);
        return DONE;
    }
}
