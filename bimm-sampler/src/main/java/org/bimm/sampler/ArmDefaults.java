package org.bimm.sampler;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.sampler.internal.Confounders;
import org.bimm.sampler.internal.DefaultCuts;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Settles an arm's cuts and prior: the user's, or else the method's defaults. */
final class ArmDefaults {
    /** With a rate near zero, Gamma(1/2) is Jeffreys's prior for a hazard. */
    private static final double JEFFREYS_SHAPE = 0.5;
    /** The share of the unit-free rate that is kept, so that the prior stays proper. */
    private static final double NEARLY_NONE = 0.05;

    private ArmDefaults() {}

    /**
     * The calibrated method cuts by the stayers' deaths alone, and gives their hazard nearly Jeffreys's prior. A prior
     * centred on a few stayers' own rate counts them twice, and many pieces leave some of theirs empty. Models that
     * lend strength across pieces, and a user's own pieces, which may be empty, keep the centred prior.
     */
    static ArmModel of(Trial trial, Arm arm, Settings settings, boolean calibrated, Result.Builder result) {
        Optional<Cuts> given = settings.find(BimmSettings.CUTS);
        Optional<Integer> pieces = settings.find(BimmSettings.PIECES);
        Optional<GammaPrior> prior = settings.find(BimmSettings.PRIOR);
        Optional<Double> shape = settings.find(BimmSettings.PRIOR_SHAPE);
        if (given.isPresent() && pieces.isPresent()) {
            throw new InvalidInputException("--cuts and --pieces both choose the pieces: give one of them.");
        }
        if (prior.isPresent() && shape.isPresent()) {
            throw new InvalidInputException("--prior and --prior-shape both choose the prior: give one of them.");
        }
        HazardModel model = settings.get(BimmSettings.MODEL);
        List<Patient> patients = trial.patients().stream()
                .filter(patient -> patient.arm() == arm)
                .toList();
        boolean byStayers = calibrated
                && given.isEmpty()
                && pieces.isEmpty()
                && !trial.summary(arm).everyoneSwitched()
                && (model.equals(HazardModels.independent()) || model.equals(HazardModels.frailty()));
        Cuts cuts = given.orElseGet(() -> pieces.isPresent()
                ? DefaultCuts.of(patients, pieces.get(), 1)
                : DefaultCuts.of(patients.stream()
                        .filter(patient -> !(byStayers && patient.switched()))
                        .toList()));
        Function<SufficientStatistics, HazardPrior> priorOf = data -> {
            if (prior.isPresent()) {
                return HazardPrior.of(cuts.pieces(), prior.get());
            }
            return byStayers && shape.isEmpty() ? nearlyJeffreys(data) : HazardPrior.unitFree(data, shape.orElse(1.0));
        };
        return new ArmModel(
                arm,
                patients,
                cuts,
                priorOf,
                model,
                Confounders.of(trial, arm, settings.get(Settings.SWITCH_COVARIATES), result::warn));
    }

    private static HazardPrior nearlyJeffreys(SufficientStatistics data) {
        HazardPrior centred = HazardPrior.unitFree(data, JEFFREYS_SHAPE);
        return centred.with(
                Transition.DEATH_WITHOUT_SWITCH,
                new GammaPrior(
                        JEFFREYS_SHAPE,
                        NEARLY_NONE
                                * centred.get(Transition.DEATH_WITHOUT_SWITCH).rate()));
    }
}
