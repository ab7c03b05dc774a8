package org.bimm.sampler.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.bimm.hazard.Cuts;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Trials for tests. */
public final class Fixtures {
    private Fixtures() {}

    public static Trial trial(String name) {
        return TrialReader.read(Path.of("../bimm-core/src/test/resources/reference/trials", name + ".csv"));
    }

    public static Trial changed(Trial trial, UnaryOperator<Patient> change) {
        return Trial.of(trial.patients().stream().map(change).toList(), trial.covariates());
    }

    static ArmModel controlModel(Trial trial) {
        List<Patient> patients =
                trial.patients().stream().filter(p -> p.arm() == Arm.CONTROL).toList();
        Cuts cuts = Cuts.of(1, 2, 3, 4);
        return new ArmModel(
                Arm.CONTROL,
                patients,
                cuts,
                data -> HazardPrior.of(5, new GammaPrior(1, 2)),
                HazardModels.independent(),
                Confounders.none());
    }
}
