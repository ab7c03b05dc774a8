package org.bimm.sampler.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.Cuts;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** The hazard model of one arm, ready to be sampled. Its state is the model's own, the frailty variance if any, then γ. */
public final class ArmModel {
    private final Arm arm;
    private final List<Patient> patients;
    private final Cuts cuts;
    private final Tally data;
    private final HazardPrior prior;
    private final HazardModel model;
    private final Confounders confounders;
    private final int ownVariables;
    private final boolean everyoneSwitched;

    /** Takes the arm's patients in the trial's order, and the prior as a function of their sufficient statistics. */
    public ArmModel(
            Arm arm,
            List<Patient> patients,
            Cuts cuts,
            Function<SufficientStatistics, HazardPrior> priorOf,
            HazardModel model,
            Confounders confounders) {
        this.arm = arm;
        this.patients = patients;
        this.cuts = cuts;
        this.model = model;
        this.confounders = confounders;
        data = Tally.of(patients, cuts);
        prior = priorOf.apply(data);
        ownVariables = 4 * cuts.pieces() + model.parameters(cuts.pieces()).size();
        everyoneSwitched = patients.stream().anyMatch(Patient::switched)
                && patients.stream().noneMatch(patient -> patient.progressed() && !patient.switched());
    }

    public Arm arm() {
        return arm;
    }

    public List<Patient> patients() {
        return patients;
    }

    public Cuts cuts() {
        return cuts;
    }

    public Tally data() {
        return data;
    }

    public HazardPrior prior() {
        return prior;
    }

    public HazardModel model() {
        return model;
    }

    /** Returns whether no stayer is there to show survival without a switch. */
    public boolean everyoneSwitched() {
        return everyoneSwitched;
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
        if (model.hasFrailty()) {
            names.add(prefixed("frailty_variance"));
        }
        for (String name : confounders.names) {
            names.add(prefixed("gamma[" + name + "]"));
        }
        return names;
    }

    /** Returns whether patients differ by a frailty or covariates. */
    public boolean hasMultipliers() {
        return model.hasFrailty() || !confounders.names.isEmpty();
    }

    /** Returns whether warm-up would be wasted. */
    public boolean isExact() {
        return model.isExact() && !hasMultipliers();
    }

    /** Returns a kernel for one chain. */
    public Kernel kernel(UniformRandomProvider random) {
        Kernel own = model.kernel(prior, random);
        return hasMultipliers() ? new PatientKernel(this, own, random) : own;
    }

    /** Returns where the state holds the frailty variance, if the model has one. */
    public int varianceIndex() {
        return ownVariables;
    }

    /** Returns where the state's γ starts. */
    public int coefficientIndex() {
        return ownVariables + (model.hasFrailty() ? 1 : 0);
    }

    Confounders confounders() {
        return confounders;
    }

    private String prefixed(String name) {
        return arm == Arm.CONTROL ? name : "experimental_" + name;
    }
}
