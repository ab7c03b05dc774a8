package org.bimm.cli;

import java.util.List;
import java.util.Objects;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.report.TruthReport;
import org.bimm.simulate.FittedScenario;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bimm scenarios}. */
@Command(
        name = "scenarios",
        description = {
            "List the built-in scenarios, print one to edit, fit one to your trial, or work out its true values.",
            ""
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm scenarios paper-moderate > mine.toml",
            "  bimm scenarios --from examples/realistic.csv > mine.toml",
            "  bimm scenarios mine.toml --truth"
        })
final class ScenariosCommand extends Subcommand {

    @Parameters(
            paramLabel = "SCENARIO",
            arity = "0..1",
            description = "A built-in name, or with --truth also a TOML file.")
    private @Nullable String name;

    @Option(names = "--truth", description = "Print the true HR, and at each pi2 the ITT HR, power and censored share.")
    private boolean truth = false;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description = "Print a scenario fitted to this trial; - for standard input.")
    private @Nullable String from;

    @Option(
            names = {"--method", "--methods"},
            paramLabel = "NAME",
            description = "The one method whose estimate that scenario takes as true (default: bimm-robust).")
    private String method = "bimm-robust";

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Mixin
    private OutcomeOptions outcome = new OutcomeOptions();

    @Mixin
    private SamplerOptions sampler = new SamplerOptions();

    @Mixin
    private BaselineOptions baselines = new BaselineOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    int run(Terminal terminal) {
        if (from == null) {
            refuseFlagsOfFit();
        } else if (name != null || truth || output.folder() != null || output.format() != OutputOptions.Format.TABLE) {
            throw new InvalidInputException(
                    "--from prints a new scenario, so it takes no SCENARIO, --truth, --format or --out: save it with '> mine.toml', and then use that file.");
        }
        if (truth ? name == null : output.folder() != null || output.format() != OutputOptions.Format.TABLE) {
            throw new InvalidInputException(
                    "--truth needs a scenario, and --format and --out need --truth: try 'bimm scenarios paper-moderate --truth'.");
        }
        if (from != null) {
            fit(from, terminal);
        } else if (name == null) {
            for (String each : ScenarioReader.builtInNames()) {
                terminal.out()
                        .printf(
                                "%-21s%s\n",
                                each,
                                ScenarioReader.builtInText(each)
                                        .lines()
                                        .findFirst()
                                        .orElse("")
                                        .replaceFirst("^# ", ""));
            }
        } else if (truth) {
            Scenario scenario = ScenarioReader.find(name);
            output.deliver(output.compute("scenarios", terminal, execution -> TruthReport.of(scenario)), terminal);
        } else {
            terminal.out().print(ScenarioReader.builtInText(name));
        }
        return DONE;
    }

    private void fit(String file, Terminal terminal) {
        Catalogue catalogue = sampler.catalogue();
        Estimator estimator = catalogue.methods(List.of(method)).get(0);
        Settings settings = baselines
                .addTo(sampler.addTo(outcome.addTo(new Choices()), catalogue))
                .settings();
        LoadedTrial loaded = reading.load(file, terminal, settings);
        terminal.tell("", loaded.notes());
        terminal.tell("warning: ", loaded.warnings());
        FittedScenario fitted = output.watch(
                terminal, execution -> FittedScenario.of(loaded.trial(), estimator, settings.withExecution(execution)));
        terminal.out().print(terminal.spelling().apply(fitted.toml()));
        terminal.out().flush();
        terminal.tell("warning: ", fitted.warnings());
        terminal.tell("not carried over: ", fitted.notes());
    }

    private void refuseFlagsOfFit() {
        List<String> given = Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions().stream()
                .map(OptionSpec::longestName)
                .filter(flag ->
                        !List.of("--truth", "--format", "--out", "--threads").contains(flag))
                .distinct()
                .toList();
        if (!given.isEmpty()) {
            throw new InvalidInputException(
                    "Without --from there is no trial to read or fit: give --from FILE, or leave out "
                            + Text.list(given) + ".");
        }
    }
}
