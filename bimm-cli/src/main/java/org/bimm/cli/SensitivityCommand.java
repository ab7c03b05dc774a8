package org.bimm.cli;

import java.util.List;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Sensitivity;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.report.SensitivityReport;

/** {@code bimm sensitivity}. */
final class SensitivityCommand extends Command {
    private final Flag<String> names = option(
                    1, "--methods", "NAME", String.class, "bimm, bimm-calibrated or both (default).")
            .commaSeparated();
    private final InputOptions input = include(new InputOptions());
    private final OutcomeOptions outcome = include(new OutcomeOptions());
    private final SamplerOptions sampler = include(new SamplerOptions());
    private final OutputOptions output = include(new OutputOptions());

    SensitivityCommand() {
        super(
                List.of(
                        "Show how BIMM's estimate moves with the cuts, the prior and the model.",
                        "Where everyone switched, it also varies the switchers' effect and looks for a tipping point."),
                List.of("bimm sensitivity examples/trial.csv --out sensitivity"));
    }

    @Override
    int run(Terminal terminal) {
        Catalogue catalogue = sampler.catalogue();
        List<Estimator> methods = catalogue.methods(names.listOr(List.of("bimm", "bimm-calibrated")));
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
