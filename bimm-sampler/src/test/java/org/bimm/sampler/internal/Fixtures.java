package org.bimm.sampler.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.bimm.Execution;
import org.bimm.hazard.Cuts;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.Confounders;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.SeparateHazards;
import org.bimm.sampler.internal.refit.Refits;
import org.bimm.stage.Imputation;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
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

    public static SeparateHazards controlModel(Trial trial) {
        List<Patient> patients =
                trial.patients().stream().filter(p -> p.arm() == Arm.CONTROL).toList();
        return new SeparateHazards(
                ArmData.of(Arm.CONTROL, patients, Cuts.of(1, 2, 3, 4)),
                HazardPrior.of(5, new GammaPrior(1, 2)),
                HazardModels.independent(),
                Confounders.none());
    }

    public static HazardDraws sample(Trial trial, int draws) {
        return new Chains(1, draws, 0, 1).run(controlModel(trial), Execution.serial());
    }

    public static ImputationPlan imputation(Trial trial, HazardDraws draws, boolean completes) {
        List<UnswitchedHazard> arms = List.of(
                draws.model().data().everyoneSwitched()
                        ? UnswitchedHazard.byCommonEffect(draws, 1)
                        : UnswitchedHazard.likeStayers(draws, 1));
        return ImputationPlan.of(
                trial, arms, completes ? Imputation.completeCensoredTimes() : Imputation.mapCensoredTimes(), 1);
    }

    public static Refits refits(ImputationPlan plan) {
        return new Refits(
                plan.trial(), plan.moving(), plan.limits(), new int[plan.trial().size()], Design.empty(), Ties.EFRON);
    }
}
