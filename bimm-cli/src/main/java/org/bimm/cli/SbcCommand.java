package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.check.Calibration;
import org.bimm.check.CalibrationFiles;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.report.CalibrationReport;
import org.bimm.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code bimm sbc}. */
@Command(
        name = "sbc",
        description = {
            "Test a hazard model's sampler by simulation-based calibration.",
            "",
            "To test a sampler in another program, --export the simulations, fit each, and --import the draws.",
            ""
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm sbc --model frailty --covariates 2 --out sbc",
            "  bimm sbc --methods bimm-robust --export sims",
            "  bimm sbc --import sims"
        })
final class SbcCommand extends Subcommand {
    private static final Set<String> IMPORT_FLAGS = Set.of("--import", "--format", "--out", "--threads");

    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            description = "Whose sampler, with its --model: bimm (default), bimm-robust or a plug-in.")
    private String method = "bimm";

    @Mixin
    private ModelOptions model = new ModelOptions();

    @Option(names = "--simulations", paramLabel = "N", description = "Trials drawn from the prior (default: 500).")
    private @Nullable Integer simulations;

    @Option(names = "--patients", paramLabel = "N", description = "Patients in each (default: 100).")
    private @Nullable Integer patients;

    @Option(
            names = "--covariates",
            paramLabel = "N",
            description = "Simulate this many confounders of switching (default: 0).")
    private @Nullable Integer covariates;

    @Option(
            names = "--changing-confounders",
            description =
                    "For bimm-robust: simulate visits with a changing number, flag and category, and test their paths' sampler too.")
    private @Nullable Boolean changingConfounders;

    @Option(
            names = "--export",
            paramLabel = "DIR",
            description = "Sample nothing, but write each simulation's data and prior as sim-N.json, .R and .csv.")
    private @Nullable Path export;

    @Option(
            names = "--truths",
            paramLabel = "FILE",
            description = "With --export: draws from your own prior, one simulation for each.")
    private @Nullable Path truths;

    @Option(
            names = "--import",
            paramLabel = "DIR",
            description =
                    "Rank the truths in an exported folder among your draws-N.csv, or draws-N-*.csv for each chain.")
    private @Nullable Path imported;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    Map<String, String> descriptions() {
        return Map.of(
                "--cuts",
                "Inner cuts of the hazards (default: 0.4 and 0.8 divided by the prior's mean).",
                "--prior",
                "Gamma prior of every piece, from which the true hazards are drawn (default: 2,4).");
    }

    @Override
    int run(Terminal terminal) {
        if (imported != null) {
            rank(imported, terminal);
            return DONE;
        }
        Catalogue catalogue = model.catalogue();
        Estimator estimator = catalogue.method(method);
        Settings settings = model.addTo(new Choices(), catalogue)
                .put(Calibration.SIMULATIONS, simulations)
                .put(Calibration.PATIENTS, patients)
                .put(Calibration.COVARIATES, covariates)
                .put(Calibration.CHANGING_CONFOUNDERS, changingConfounders)
                .settings();
        if (export != null) {
            export(export, estimator, settings, terminal);
        } else if (truths != null) {
            throw new InvalidInputException(
                    "--truths is for your own sampler, since ours has its own prior: add --export DIR.");
        } else {
            report(terminal, execution -> Calibration.of(estimator, settings.withExecution(execution)));
        }
        return DONE;
    }

    private void export(Path folder, Estimator estimator, Settings settings, Terminal terminal) {
        if (output.folder() != null) {
            throw new InvalidInputException("--export names its own folder, and has no report: leave out --out.");
        }
        CalibrationFiles.Export done = output.watch(
                terminal,
                execution -> truths == null
                        ? CalibrationFiles.export(estimator, settings.withExecution(execution), folder)
                        : CalibrationFiles.export(
                                estimator,
                                settings.withExecution(execution),
                                DrawsFiles.read(List.of(truths)).draws(),
                                folder));
        List<String> warnings =
                done.warnings().stream().map(terminal.spelling()::apply).toList();
        output.tell(
                terminal,
                "Wrote " + done.simulations() + " simulations to " + folder
                        + ". Fit each sim-N.json, and save its draws there as draws-N.csv, with the columns "
                        + Text.list(done.variables()) + ". Then give the folder to --import.",
                Maps.ordered(
                        "format_version",
                        Report.FORMAT_VERSION,
                        "folder",
                        folder.toString(),
                        "simulations",
                        done.simulations(),
                        "variables",
                        done.variables(),
                        "warnings",
                        warnings));
        warnings.forEach(warning -> terminal.err().println("bimm: warning: " + warning));
    }

    private void rank(Path folder, Terminal terminal) {
        List<String> unused = Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions().stream()
                .map(option -> option.names()[0])
                .filter(flag -> !IMPORT_FLAGS.contains(flag))
                .distinct()
                .toList();
        if (!unused.isEmpty()) {
            throw new InvalidInputException("--import takes the simulations as they were exported: leave out "
                    + String.join(", ", unused) + ".");
        }
        report(terminal, execution -> CalibrationFiles.rank(folder, execution));
    }

    private void report(Terminal terminal, Function<Execution, Calibration> work) {
        output.deliver(CalibrationReport.of(output.compute("sbc", terminal, work)), terminal);
    }
}
