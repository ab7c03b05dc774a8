package org.bimm.cli;

import java.time.Duration;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Throughput;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.model.HazardModel;
import org.bimm.report.ThroughputReport;
import org.bimm.sampler.BimmSettings;

/** {@code bimm bench}. */
final class BenchCommand extends Command {
    private final Flag<String> name =
            option(1, "--methods", "NAME", String.class, "bimm (default) or bimm-calibrated.");
    private final Flag<Double> duration = option(
            2, "--seconds", "S", Double.class, "Time each row for this long, after as long untimed (default: 1).");
    private final InputOptions input = include(new InputOptions());
    private final OutcomeOptions outcome = include(new OutcomeOptions());
    private final SamplerOptions sampler = include(new SamplerOptions());
    private final OutputOptions output = include(new OutputOptions());

    BenchCommand() {
        super(
                List.of(
                        "Time the hazard models on a trial: draws and effective draws per second, by threads.",
                        "Every model is timed unless --model names one. Close other programs first."),
                List.of("bimm bench examples/trial.csv"));
    }

    @Override
    int run(Terminal terminal) {
        double seconds = duration.or(1.0);
        if (!(seconds >= 0 && seconds <= 3600)) {
            throw new InvalidInputException("--seconds is " + Text.exact(seconds) + ": use a number from 0 to 3600.");
        }
        Catalogue catalogue = sampler.catalogue();
        Estimator method = catalogue.methods(List.of(name.or("bimm"))).get(0);
        Settings settings =
                sampler.addTo(outcome.addTo(new Choices()), catalogue).settings();
        List<HazardModel> models = settings.given().contains(BimmSettings.MODEL)
                ? List.of(settings.get(BimmSettings.MODEL))
                : catalogue.models();
        LoadedTrial loaded = input.load(terminal);
        List<Throughput> rows = output.compute(
                terminal,
                execution -> Throughput.of(
                        loaded.trial(),
                        method,
                        models,
                        settings.withExecution(execution),
                        Duration.ofMillis(Math.round(1000 * seconds))));
        output.deliver(ThroughputReport.of(loaded, method, settings, rows), terminal);
        return DONE;
    }
}
