package org.bimm.cli;

import org.bimm.check.Calibration;
import org.bimm.estimate.Settings;
import org.bimm.report.CalibrationReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm sbc}. */
@Command(
        name = "sbc",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {"Test a hazard model's sampler by simulation-based calibration.", ""},
        footer = {"", "Example:", "  bimm sbc --model frailty --covariates 2 --out sbc"})
final class SbcCommand implements Action {
    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(
            names = "--simulations",
            paramLabel = "N",
            description = "Trials drawn from the prior (default: 500).",
            order = 30)
    @Nullable
    Integer simulations;

    @Option(names = "--patients", paramLabel = "N", description = "Patients in each (default: 100).", order = 31)
    @Nullable
    Integer patients;

    @Option(
            names = "--covariates",
            paramLabel = "N",
            description = "Simulate this many confounders of switching (default: 0).",
            order = 32)
    @Nullable
    Integer covariates;

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    public int run(Terminal terminal) {
        Settings settings = model.addTo(new Choices(), model.catalogue())
                .put(Calibration.SIMULATIONS, simulations)
                .put(Calibration.PATIENTS, patients)
                .put(Calibration.COVARIATES, covariates)
                .settings();
        output.deliver(
                CalibrationReport.of(
                        output.compute(terminal, execution -> Calibration.of(settings.withExecution(execution)))),
                terminal);
        return DONE;
    }
}
