package org.bimm.cli;

import org.bimm.analysis.Catalogue;
import org.bimm.check.Calibration;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.report.CalibrationReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm sbc}. */
@Command(
        name = "sbc",
        description = {"Test a hazard model's sampler by simulation-based calibration.", ""},
        footerHeading = "%nExample:%n",
        footer = {"  bimm sbc --model frailty --covariates 2 --out sbc"})
final class SbcCommand extends Subcommand {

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

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) {
        Catalogue catalogue = model.catalogue();
        Estimator estimator = catalogue.method(method);
        Settings settings = model.addTo(new Choices(), catalogue)
                .put(Calibration.SIMULATIONS, simulations)
                .put(Calibration.PATIENTS, patients)
                .put(Calibration.COVARIATES, covariates)
                .put(Calibration.CHANGING_CONFOUNDERS, changingConfounders)
                .settings();
        output.deliver(
                CalibrationReport.of(output.compute(
                        "sbc", terminal, execution -> Calibration.of(estimator, settings.withExecution(execution)))),
                terminal);
        return DONE;
    }
}
