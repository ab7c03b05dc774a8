package org.bimm.sampler.internal.setup;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.DefaultCuts;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Settles an arm's cuts and prior: the user's, or else the method's defaults. */
final class ArmDefaults {
    /** With a rate near zero, Gamma(1/2) is Jeffreys's prior for a hazard. */
    private static final double JEFFREYS_SHAPE = 0.5;
    /** The share of the unit-free rate that is kept, so that the prior stays proper. */
    private static final double NEARLY_NONE = 0.05;

    /** A fine grid has up to this many cells on each of the two clocks. */
    private static final int GRID = 12;

    private ArmDefaults() {}

    static List<Patient> patients(Trial trial, Arm arm) {
        return trial.patients().stream().filter(patient -> patient.arm() == arm).toList();
    }

    /** Returns the grid of a model that chooses its own cuts. */
    static Optional<Cuts> fineGrid(List<Patient> patients, HazardModel model) {
        return model.wantsFineGrid()
                ? Optional.of(DefaultCuts.ofBothClocks(patients, GRID, GRID, 1))
                : Optional.empty();
    }

    /**
     * All deaths after progression inform a shared shape, so its prior is centred on their crude rate. For independent pieces it is
     * nearly Jeffreys's, unless the pieces are the user's own and may be empty.
     */
    static HazardPrior sharedShapePrior(ArmData data, HazardModel model, boolean piecesHaveDeaths) {
        double shape = model.hasIndependentPieces() ? JEFFREYS_SHAPE : 1;
        HazardPrior centred = HazardPrior.unitFree(data, shape);
        double deaths = data.events(Transition.DEATH_WITHOUT_SWITCH) + data.events(Transition.DEATH_AFTER_SWITCH);
        double exposure = data.exposure(Transition.DEATH_WITHOUT_SWITCH) + data.exposure(Transition.DEATH_AFTER_SWITCH);
        if (exposure == 0) {
            return centred;
        }
        double rate = shape
                * exposure
                / Math.max(0.5, deaths)
                * (model.hasIndependentPieces() && piecesHaveDeaths ? NEARLY_NONE : 1);
        return centred.with(Transition.DEATH_WITHOUT_SWITCH, new GammaPrior(shape, rate));
    }

    static Optional<Cuts> givenCuts(List<Patient> patients, BimmOptions options) {
        return options.cuts().or(() -> options.pieces().map(pieces -> DefaultCuts.of(patients, pieces, 1)));
    }

    static Optional<HazardPrior> givenPrior(ArmData data, BimmOptions options) {
        return options.prior()
                .map(prior -> HazardPrior.of(data.pieces(), prior))
                .or(() -> options.priorShape().map(shape -> HazardPrior.unitFree(data, shape)));
    }

    /** Adds what an arm borrows from a cohort to its own events and exposure. */
    static ArmData data(ArmData own, Optional<CohortWeight> cohort) {
        return cohort.map(found -> own.borrowing(found.cohort(), found.weight()))
                .orElse(own);
    }

    /** Returns whether a cohort, or a prior of its own, shows an arm's hazard without a switch. */
    static boolean hasEvidence(ArmData data, BimmOptions options) {
        return !data.borrowed().isEmpty() || options.priorsOf(data.arm()).containsKey(Transition.DEATH_WITHOUT_SWITCH);
    }

    /** Puts in the priors that the user gave to single hazards. */
    static HazardPrior withOwnPriors(HazardPrior prior, Arm arm, BimmOptions options) {
        HazardPrior changed = prior;
        for (Map.Entry<Transition, GammaPrior> own : options.priorsOf(arm).entrySet()) {
            changed = changed.with(own.getKey(), own.getValue());
        }
        return changed;
    }

    /** Returns centred priors, with nearly Jeffreys's for the stayers' hazard. */
    static HazardPrior nearlyJeffreys(SufficientStatistics data) {
        HazardPrior centred = HazardPrior.unitFree(data, JEFFREYS_SHAPE);
        return centred.with(
                Transition.DEATH_WITHOUT_SWITCH,
                new GammaPrior(
                        JEFFREYS_SHAPE,
                        NEARLY_NONE
                                * centred.get(Transition.DEATH_WITHOUT_SWITCH).rate()));
    }
}
