package org.bimm.sampler.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.Cuts;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/**
 * The hazard model of one arm, ready to be sampled.
 *
 * @param arm the arm
 * @param patients its patients, in the trial's order
 * @param cuts the pieces
 * @param data its sufficient statistics
 * @param prior the prior of each hazard
 * @param model how the hazards are tied together
 */
public record ArmModel(Arm arm, List<Patient> patients, Cuts cuts, Tally data, HazardPrior prior, HazardModel model) {
    /** Returns whether no stayer is there to show survival without a switch. */
    public boolean everyoneSwitched() {
        boolean any = false;
        for (Patient patient : patients) {
            if (patient.progressed() && !patient.switched()) {
                return false;
            }
            any |= patient.switched();
        }
        return any;
    }

    /** Returns what the draws call a piece of a hazard, such as {@code lambda2[1]} for the first. */
    public String variable(Transition transition, int piece) {
        return prefixed(transition.symbol() + "[" + (piece + 1) + "]");
    }

    /** Returns the names of all that the state holds. */
    public List<String> variables() {
        List<String> names = new ArrayList<>();
        for (Transition transition : Transition.values()) {
            for (int j = 0; j < cuts.pieces(); j++) {
                names.add(variable(transition, j));
            }
        }
        for (String name : model.parameters(cuts.pieces())) {
            names.add(prefixed(name));
        }
        return names;
    }

    /** Returns whether warm-up would be wasted. */
    public boolean isExact() {
        return model.isExact();
    }

    /** Returns a kernel for one chain. */
    public Kernel kernel(UniformRandomProvider random) {
        return model.kernel(prior, random);
    }

    private String prefixed(String name) {
        return arm == Arm.CONTROL ? name : "experimental_" + name;
    }
}
