package org.bimm.cli;

import java.util.List;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.draws.Draws;
import org.bimm.io.internal.Source;
import org.bimm.report.ConvergenceReport;

/** {@code bimm diagnose}. */
final class DiagnoseCommand extends Command {
    private final Flag<String> files = parameter(
                    "FILE",
                    "Our draws files, CmdStan CSV files, or a CODA index with its chains; - for standard input.")
            .required()
            .repeatable();
    private final Flag<String> variables = option(1, "--variables", "NAME", String.class, "Diagnose only these.")
            .separatedBy(",(?![^\\[]*\\])");
    private final OutputOptions output = include(new OutputOptions());

    DiagnoseCommand() {
        super(
                List.of("Judge whether Markov chains have converged: R-hat, ESS and Monte Carlo error."),
                List.of(
                        "bimm diagnose results/draws-bimm.csv",
                        "bimm diagnose output_1.csv output_2.csv",
                        "bimm diagnose CODAindex.txt CODAchain1.txt CODAchain2.txt"));
    }

    @Override
    int run(Terminal terminal) {
        List<String> names = files.listOr(List.of());
        List<String> chosen = variables.list();
        LoadedDraws loaded = names.equals(List.of("-"))
                ? DrawsFiles.read("standard input", terminal.in())
                : DrawsFiles.read(names.stream().map(Source::path).toList());
        Draws draws = chosen == null ? loaded.draws() : loaded.draws().select(chosen);
        output.deliver(
                ConvergenceReport.of(loaded, output.compute(terminal, execution -> Convergence.of(draws, execution))),
                terminal);
        return DONE;
    }
}
