package org.bimm.sampler;

import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** The hazard model of one arm, as it was fitted. */
public final class HazardFit {
    private final ArmModel model;

    HazardFit(ArmModel model) {
        this.model = model;
    }

    /** Returns the arm. */
    public Arm arm() {
        return model.arm();
    }

    /** Returns its patients. */
    public List<Patient> patients() {
        return model.patients();
    }

    /** Returns the pieces. */
    public Cuts cuts() {
        return model.cuts();
    }

    /** Returns the events and exposure in each piece. */
    public SufficientStatistics statistics() {
        return model.data();
    }

    /** Returns the prior. */
    public HazardPrior prior() {
        return model.prior();
    }

    /** Returns the model. */
    public HazardModel model() {
        return model.model();
    }

    /** Returns whether everyone who progressed switched. The draws of λ₂ are then those that the hazard ratio implies. */
    public boolean everyoneSwitched() {
        return model.everyoneSwitched();
    }

    /** Returns what the draws call a piece of a hazard. Pieces count from 0 here, and from 1 in the name. */
    public String variable(Transition transition, int piece) {
        return model.variable(transition, piece);
    }
}
