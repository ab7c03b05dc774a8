package org.bimm.sampler.internal.imputation;

import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.trial.Arm;

/**
 * The hazard that one arm's switchers would have had after progression without their switch: a sampled hazard, times a factor.
 *
 * @param draws the arm's hazards
 * @param source the hazard that it is a multiple of
 * @param factor the multiple
 * @param usesEffect whether the factor depends on the trial's log hazard ratio
 * @param stayersRisk how many times the switchers' own rate of death the stayers' is
 */
public record UnswitchedHazard(
        HazardDraws draws, Transition source, Factor factor, boolean usesEffect, double stayersRisk) {
    /** The multiple in one draw, given the trial's log hazard ratio. */
    public interface Factor {
        double of(HazardDraws draws, int draw, double logHazardRatio);
    }

    /** Switchers would have fared like those who stayed, who die at this multiple of their rate. */
    public static UnswitchedHazard likeStayers(HazardDraws draws, double stayersRisk) {
        return new UnswitchedHazard(
                draws, Transition.DEATH_WITHOUT_SWITCH, (all, draw, b) -> 1 / stayersRisk, false, stayersRisk);
    }

    /** The switch has this multiple of the trial's log effect. Control patients gain it, and experimental patients lose it. */
    public static UnswitchedHazard byCommonEffect(HazardDraws draws, double effectModifier) {
        double slope = draws.model().data().arm() == Arm.CONTROL ? -effectModifier : effectModifier;
        return new UnswitchedHazard(
                draws, Transition.DEATH_AFTER_SWITCH, (all, draw, b) -> Math.exp(slope * b), true, 1);
    }

    /** Returns the multiple in one draw. */
    public double factorIn(int draw, double logHazardRatio) {
        return factor.of(draws, draw, logHazardRatio);
    }

    /** Returns whether no stayer shows the hazard, which is then implied by the one after a switch. */
    public boolean isImplied() {
        return source == Transition.DEATH_AFTER_SWITCH;
    }

    /** Returns the arm's events and exposure. */
    public ArmData data() {
        return draws.model().data();
    }

    UnswitchedHazard atMean() {
        return new UnswitchedHazard(draws.mean(), source, factor, usesEffect, stayersRisk);
    }
}
