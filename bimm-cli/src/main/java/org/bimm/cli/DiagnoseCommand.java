package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import org.bimm.diagnostics.Agreement;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.diagnostics.Loo;
import org.bimm.diagnostics.PowerScaling;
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
        description = {"Judge whether Markov chains have converged: R-hat, ESS and Monte Carlo error.", ""},
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm diagnose results/draws-bimm.csv",
            "  bimm diagnose output_1.csv output_2.csv",
            "  bimm diagnose mine.csv --reference results/draws-bimm.csv",
            "  bimm diagnose CODAindex.txt CODAchain1.txt CODAchain2.txt"
        })
final class DiagnoseCommand extends Subcommand {

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "Our draws files, CmdStan or ArviZ CSV files, or a CODA index with its chains; - for standard input.")
    private List<String> files = new ArrayList<>();

    @Option(
            names = "--variables",
            paramLabel = "NAME",
            split = ",(?![^\\[]*\\])",
            splitSynopsisLabel = ",",
            description = "Diagnose only these.")
    private @Nullable List<String> variables;

    @Option(
            names = "--superchains",
            paramLabel = "K",
            description =
                    "Judge many short chains by nested R-hat, in K groups of consecutive chains that share a starting point.")
    private @Nullable Integer superchains;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description =
                    "The time of the run, for each variable's ESS per second (default: the sum of the times in Stan's files).")
    private @Nullable Double seconds;

    @Option(
            names = "--loo",
            description =
                    "Also cross-validate by PSIS-LOO, from the columns log_lik[i], ArviZ's log_likelihood, or a bare matrix.")
    private boolean loo;

    @Option(
            names = "--reference",
            paramLabel = "FILE",
            description =
                    "Test whether the draws agree with these, within Monte Carlo error. Repeat it for each file of the reference's run.")
    private List<String> references = new ArrayList<>();

    @Option(
            names = "--power-scale",
            description =
                    "Also measure each variable's sensitivity to the prior and the likelihood, from the columns lprior and log_lik.")
    private boolean powerScale;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) {
        LoadedDraws loaded = files.equals(List.of("-"))
                ? DrawsFiles.read("standard input", terminal.in())
                : DrawsFiles.read(files.stream().map(Source::path).toList());
        Draws draws = variables == null ? loaded.draws() : loaded.draws().select(variables);
        output.deliver(
                output.compute("diagnose", terminal, execution -> {
                    Convergence convergence = Convergence.of(draws, execution);
                    ConvergenceReport report = ConvergenceReport.of(
                            loaded, superchains == null ? convergence : convergence.withSuperchains(superchains));
                    if (seconds != null) {
                        report = report.withSeconds(seconds);
                    }
                    if (!references.isEmpty()) {
                        LoadedDraws reference = DrawsFiles.read(
                                references.stream().map(Source::path).toList());
                        report = report.with(Agreement.of(draws, reference.draws(), execution), reference);
                    }
                    if (powerScale) {
                        report = report.with(PowerScaling.of(loaded.draws(), draws.names(), execution));
                    }
                    return loo ? report.with(Loo.of(loaded.draws(), execution)) : report;
                }),
                terminal);
        return DONE;
    }
}
