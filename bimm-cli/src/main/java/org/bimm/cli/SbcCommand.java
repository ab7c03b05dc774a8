package org.bimm.cli;

import java.util.List;
import org.bimm.check.Calibration;
import org.bimm.estimate.Settings;
import org.bimm.report.CalibrationReport;

/** {@code bimm sbc}. */
final class SbcCommand extends Command {
    private final ModelOptions model = include(new ModelOptions());
    private final Flag<Integer> simulations =
            option(30, "--simulations", "N", Integer.class, "Trials drawn from the prior (default: 500).");
    private final Flag<Integer> patients =
            option(31, "--patients", "N", Integer.class, "Patients in each (default: 100).");
    private final Flag<Integer> covariates =
            option(32, "--covariates", "N", Integer.class, "Simulate this many confounders of switching (default: 0).");
    private final OutputOptions output = include(new OutputOptions());

    SbcCommand() {
        super(
                List.of("Test a hazard model's sampler by simulation-based calibration."),
                List.of("bimm sbc --model frailty --covariates 2 --out sbc"));
    }

    @Override
    int run(Terminal terminal) {
        Settings settings = model.addTo(new Choices(), model.catalogue())
                .put(Calibration.SIMULATIONS, simulations.value())
                .put(Calibration.PATIENTS, patients.value())
                .put(Calibration.COVARIATES, covariates.value())
                .settings();
        output.deliver(
                CalibrationReport.of(
                        output.compute(terminal, execution -> Calibration.of(settings.withExecution(execution)))),
                terminal);
        return DONE;
    }
}
