package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Sensitivity;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.io.LoadedTrial;
import org.bimm.report.SensitivityReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm sensitivity}. */
@Command(
        name = "sensitivity",
        description = {
            "Show how BIMM's estimate moves with hidden confounding, the bridge, the cuts, the prior and the model.",
            "",
            "It looks for tipping points: in hidden confounding, and in the switchers' effect where that is assumed.",
            ""
        },
        footerHeading = "%nExample:%n",
        footer = {"  bimm sensitivity examples/trial.csv --out sensitivity"})
final class SensitivityCommand extends Subcommand {

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            split = ",",
            description = "Any of bimm, bimm-calibrated and bimm-robust (default: all three), and plug-ins.")
    private List<String> names = new ArrayList<>(List.of("bimm", "bimm-calibrated", "bimm-robust"));

    @Mixin
    private InputOptions input = new InputOptions();

    @Mixin
    private OutcomeOptions outcome = new OutcomeOptions();

    @Mixin
    private SamplerOptions sampler = new SamplerOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) {
        Catalogue catalogue = sampler.catalogue();
        List<Estimator> methods = catalogue.methods(names);
        Choices choices = sampler.addTo(outcome.addTo(new Choices()), catalogue);
        Settings settings = choices.settings();
        LoadedTrial loaded = input.load(terminal, settings).with(choices.files(), List.of());
        List<Sensitivity> analyses = output.compute(
                "sensitivity",
                terminal,
                execution -> methods.stream()
                        .map(method -> Sensitivity.ofEstimates(
                                loaded.trial(),
                                method,
                                SettingsRecord.forMethod(method, methods, settings)
                                        .withExecution(execution),
                                catalogue.models()))
                        .toList());
        output.deliver(SensitivityReport.of(loaded, analyses), terminal);
        return analyses.stream()
                        .allMatch(analysis ->
                                analysis.variations().get(0).result().isEstimable())
                ? DONE
                : NOT_ESTIMABLE;
    }
}
