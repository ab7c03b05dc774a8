package org.bimm.cli;

import java.util.List;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Sensitivity;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.report.SensitivityReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm sensitivity}. */
@Command(
        name = "sensitivity",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Show how BIMM's estimate moves with the cuts, the prior and the model.",
            "",
            "Where everyone switched, it also varies the switchers' effect and looks for a tipping point.",
            ""
        },
        footer = {"", "Example:", "  bimm sensitivity examples/trial.csv --out sensitivity"})
final class SensitivityCommand implements Action {
    @Option(
            names = "--methods",
            split = ",",
            paramLabel = "NAME",
            description = "bimm, bimm-calibrated or both (default).",
            order = 1)
    List<String> names = List.of("bimm", "bimm-calibrated");

    @Mixin
    InputOptions input = new InputOptions();

    @Mixin
    OutcomeOptions outcome = new OutcomeOptions();

    @Mixin
    SamplerOptions sampler = new SamplerOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    public int run(Terminal terminal) {
        Catalogue catalogue = sampler.catalogue();
        List<Estimator> methods = catalogue.methods(names);
        Settings settings =
                sampler.addTo(outcome.addTo(new Choices()), catalogue).settings();
        LoadedTrial loaded = input.load(terminal);
        List<Sensitivity> analyses = output.compute(
                terminal,
                execution -> methods.stream()
                        .map(method -> Sensitivity.of(
                                loaded.trial(), method, settings.withExecution(execution), catalogue.models()))
                        .toList());
        output.deliver(SensitivityReport.of(loaded, analyses), terminal);
        return analyses.stream()
                        .allMatch(analysis ->
                                analysis.variations().get(0).result().isEstimable())
                ? DONE
                : NOT_ESTIMABLE;
    }
}
