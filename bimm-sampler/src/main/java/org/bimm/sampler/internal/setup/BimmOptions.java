package org.bimm.sampler.internal.setup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;

/** The settings that a model is set up and sampled with, as plain values. {@code BimmSettings} describes and reads them. */
public record BimmOptions(
        List<Arm> arms,
        Optional<Cuts> cuts,
        Optional<Integer> pieces,
        Optional<GammaPrior> prior,
        Optional<Double> priorShape,
        Map<Transition, GammaPrior> hazardPriors,
        Optional<Cohort> external,
        Optional<Double> borrow,
        List<String> confounders,
        double effectModifier,
        boolean observedConfounders,
        double bridgeSd,
        Map<Arm, Double> armBridgeSds,
        double hiddenConfounding,
        boolean bootstraps,
        TimeLabels labels,
        Chains chains) {

    /** Refuses settings that contradict each other. */
    public BimmOptions {
        if (cuts.isPresent() && pieces.isPresent()) {
            throw new InvalidInputException("`cuts` and `pieces` both choose the pieces: give one of them.");
        }
        if (prior.isPresent() && priorShape.isPresent()) {
            throw new InvalidInputException("`prior` and `prior-shape` both choose the prior: give one of them.");
        }
        if (!arms.containsAll(armBridgeSds.keySet())) {
            throw new InvalidInputException(
                    "`bridge-sd` is given for the experimental arm, which is not adjusted: add `adjust both`.");
        }
        if (borrow.isPresent() && external.isEmpty()) {
            throw new InvalidInputException("`borrow` needs `external`: the cohort to borrow from.");
        }
    }

    double bridgeSdOf(Arm arm) {
        return armBridgeSds.getOrDefault(arm, bridgeSd);
    }

    /** Returns the priors of single hazards, which are the control arm's. */
    Map<Transition, GammaPrior> priorsOf(Arm arm) {
        return arm == Arm.CONTROL ? hazardPriors : Map.of();
    }
}
