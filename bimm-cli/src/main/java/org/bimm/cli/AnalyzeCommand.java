package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.PriorCheck;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Inputs;
import org.bimm.io.internal.ResultFolder;
import org.bimm.report.AnalysisReport;
import org.bimm.report.PriorReport;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm analyze}. */
@Command(
        name = "analyze",
        description = {
            "Estimate the hazard ratio without switching, by BIMM and the classical methods.",
            "",
            "FILE has the columns arm (1 experimental, 0 control), time and event (1 or 0), and optionally id, progression_time, switch_time and cutoff_time, left empty where they do not apply. ADaM and the paper's authors' layout are recognised too. It may be delimited text, .xlsx, .sas7bdat or .xpt.",
            ""
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm analyze examples/trial.csv",
            "  bimm analyze examples/trial.csv --methods itt,bimm --cuts 1,2,3,4 --prior 1,2 --out results"
        })
final class AnalyzeCommand extends Subcommand {

    @Mixin
    private InputOptions input = new InputOptions();

    @Mixin
    private MethodOptions options = new MethodOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Option(
            names = "--details",
            description = "Also print each method's assumption, the sampling diagnostics and all notes.")
    private boolean details;

    @Option(
            names = "--horizon",
            paramLabel = "T",
            description =
                    "Restrict mean survival to this time (default: the longest that the adjusted curves support).")
    private @Nullable Double horizon;

    @Option(
            names = "--times",
            paramLabel = "T",
            split = ",",
            description = "Give survival and restricted means at these times, with intervals.")
    private @Nullable List<Double> times;

    @Option(
            names = "--time-unit",
            paramLabel = "NAME",
            description =
                    "Label times with this unit, such as months (default: days, for dates). Nothing is converted.")
    private @Nullable String timeUnit;

    @Option(
            names = "--threshold",
            paramLabel = "HR",
            description = "Give the posterior chance of a hazard ratio below this (BIMM; default: 1).")
    private @Nullable Double threshold;

    @Option(
            names = "--imputations",
            paramLabel = "M",
            description = "With --out, write M whole imputed trials for a model of your own (BIMM).")
    private @Nullable Integer imputations;

    @Option(
            names = "--hazard-draws",
            paramLabel = "FILE",
            description = "With --cuts, your own draws of lambda2[j] and lambda2_star[j] (BIMM); repeatable.")
    private @Nullable List<Path> hazardDraws;

    @Option(
            names = "--loo",
            description = "Cross-validate the hazard model; --out writes each patient's log-likelihood (BIMM).")
    private boolean loo;

    @Option(
            names = "--power-scale",
            description =
                    "Give the sensitivity to the prior and the likelihood; the draws gain lprior and log_lik (BIMM).")
    private boolean powerScale;

    @Option(
            names = "--prior-only",
            description =
                    "Estimate nothing: draw from the prior, and show its survival and hazards beside the data (BIMM).")
    private boolean priorOnly;

    @Option(
            names = "--save-draws",
            paramLabel = "DIR",
            description = "Write only the draws into this folder, which is quicker than --out.")
    private @Nullable Path draws;

    @Mixin
    private SaveFitOption saved = new SaveFitOption();

    @Override
    int run(Terminal terminal) {
        Catalogue catalogue = options.catalogue();
        List<Estimator> methods = options.methods(catalogue, defaultMethods(catalogue), terminal);
        List<String> drawsWarnings = new ArrayList<>();
        Choices choices = options.choices(catalogue);
        Settings settings = choices.put(Settings.HORIZON, horizon)
                .put(Settings.TIMES, times)
                .put(Settings.TIME_UNIT, timeUnit)
                .put(BimmSettings.THRESHOLD, threshold)
                .put(BimmSettings.IMPUTATIONS, imputations)
                .put(BimmSettings.LOO, loo ? true : null)
                .put(BimmSettings.POWER_SCALE, powerScale ? true : null)
                .put(BimmSettings.HAZARD_DRAWS, hazardDraws, files -> {
                    LoadedDraws read = DrawsFiles.read(files);
                    choices.files().addAll(read.files());
                    drawsWarnings.addAll(read.allWarnings());
                    return read.draws();
                })
                .settings();
        if (settings.get(BimmSettings.IMPUTATIONS) > 0 && output.folder() == null && !saved.isGiven() && !priorOnly) {
            throw new InvalidInputException("--imputations needs --out: a folder to write the trials into.");
        }
        if (details && (priorOnly || output.format() != OutputOptions.Format.TABLE)) {
            throw new InvalidInputException("--details adds to the table of estimates, which "
                    + (priorOnly
                            ? "--prior-only does not print"
                            : "only --format table prints; JSON always has the details")
                    + ": leave it out.");
        }
        if (priorOnly && saved.isGiven()) {
            throw new InvalidInputException(
                    "--prior-only fits nothing, so leave out --save-fit. --save-draws writes its draws.");
        }
        LoadedTrial loaded = input.load(terminal, settings).with(choices.files(), drawsWarnings);
        Path out = output.folder();
        saved.prepare(terminal, out, draws);
        output.prepare(priorOnly ? PriorReport.KIND : "analyze", terminal);
        Path apart = draws == null || (out != null && Inputs.isSame(draws, out)) ? null : draws;
        if (apart != null) {
            new ResultFolder(apart, priorOnly ? ResultFolder.PRIOR_DRAWS : ResultFolder.DRAWS, terminal.arguments())
                    .prepare();
        }
        Settings labelled = loaded.timeUnit()
                .filter(unused -> timeUnit == null)
                .map(unit -> settings.with(Settings.TIME_UNIT, unit))
                .orElse(settings);
        if (priorOnly) {
            PriorCheck check = output.watch(
                    terminal, execution -> PriorCheck.of(loaded.trial(), methods, labelled.withExecution(execution)));
            PriorReport report = PriorReport.of(loaded, check);
            output.deliver(report, terminal);
            if (apart != null) {
                report.writeDraws(apart);
            }
            return check.failures().isEmpty() ? DONE : NOT_ESTIMABLE;
        }
        boolean showsAll = details || out != null || saved.isGiven() || output.format() == OutputOptions.Format.JSON;
        Analysis analysis = output.watch(
                terminal,
                execution -> showsAll
                        ? Analysis.of(loaded.trial(), methods, labelled.withExecution(execution))
                        : Analysis.onDemand(loaded.trial(), methods, labelled.withExecution(execution)));
        AnalysisReport report = AnalysisReport.of(loaded, analysis);
        output.deliver(details ? report.withDetails() : report, terminal);
        if (apart != null) {
            report.writeDraws(apart);
        }
        saved.write(report);
        return analysis.isComplete() ? DONE : NOT_ESTIMABLE;
    }

    private List<Estimator> defaultMethods(Catalogue catalogue) {
        if (priorOnly) {
            return catalogue.defaultMethods().stream()
                    .filter(method -> Pipeline.behind(method).isPresent())
                    .toList();
        }
        return hazardDraws == null
                ? catalogue.defaultMethods()
                : catalogue.methods(List.of("itt", "bimm", "bimm-calibrated"));
    }
}
