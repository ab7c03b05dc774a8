package org.bimm.sampler.internal.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;

/** The hazards of one arm, ready to be sampled. A kernel's state begins with the four of them, piece by piece. */
public interface ArmModel {
    /** Returns the events and exposure that are modelled. */
    ArmData data();

    HazardPrior prior();

    /** Returns the joint prior of the pieces. */
    HazardModel model();

    /** Returns what results call the model. */
    default String name() {
        return model().name();
    }

    /** Returns what results call the same structure with other hazards. */
    default String nameWith(String hazards) {
        return hazards;
    }

    /** Returns whether a hazard is sampled under its {@link #prior}, rather than under another kind, derived from another hazard, or supplied. */
    boolean usesPriorOf(Transition transition);

    /** Returns the regression coefficients that multiply a hazard. Those after progression are listed under λ₂. */
    List<Coefficient> coefficientsOf(Transition transition);

    /**
     * A regression coefficient.
     *
     * @param name as in {@link #parameters}
     * @param ofConfounder whether the user named its regressor
     */
    record Coefficient(String name, boolean ofConfounder) {}

    /** Adds what another program needs to sample this model, beyond the events, the exposure and the hazards' Gamma priors. */
    void describe(ModelData into);

    /** Replaces the draws of any variables that the hazards determine, after the hazards have been replaced. */
    default void deriveFromHazards(double[][] columns) {}

    /** Returns the names of what the state holds after the hazards. */
    List<String> parameters();

    /** Returns whether every step is an independent draw, so that warm-up would be wasted. */
    boolean isExact();

    /** Returns a kernel for one chain. */
    default Kernel kernel(UniformRandomProvider random) {
        return kernelAround(data().borrowed().addedTo(model().kernel(prior(), random)), random);
    }

    /** Returns one that leaves the hazards to this kernel, and adds the other parameters. */
    Kernel kernelAround(Kernel hazards, UniformRandomProvider random);

    /** Returns the parameters for which a kernel's {@code init} makes no draw from a prior. */
    default List<String> undrawn() {
        return List.of();
    }

    /**
     * Returns the log densities of draws of this model, as they are used when the trial has this log hazard ratio.
     *
     * @throws InvalidInputException if the prior's density is not known
     */
    LogDensities logDensities(HazardDraws draws, double logHazardRatio);

    /** Returns a new workspace for the patients' own risks; nothing if all have the same. */
    Optional<RelativeRisks> risks();

    /** Returns a new workspace for the paths of changing confounders; nothing if they are not modelled. */
    default Optional<PathDrawer> paths() {
        return Optional.empty();
    }

    /** Returns a new workspace for the risks of the data's {@linkplain ArmData#earlySwitchers early switchers}; nothing if there are none. */
    default Optional<EarlyPathDrawer> earlyPaths() {
        return Optional.empty();
    }

    /** Returns a new workspace for the patients' own likelihoods. */
    Pointwise pointwise();

    /** Each patient's part of the likelihood. Each instance serves one thread. */
    interface Pointwise {
        /** Writes each one's log-likelihood under a state. */
        void logLikelihood(double[] state, double[] into);
    }

    /** Returns the names of all that the state holds. */
    default List<String> variables() {
        List<String> names = new ArrayList<>();
        for (Transition transition : Transition.values()) {
            for (int j = 0; j < data().pieces(); j++) {
                names.add(data().variable(transition, j));
            }
        }
        parameters().forEach(name -> names.add(data().prefixed(name)));
        return names;
    }

    /** What multiplies each patient's hazards under one state. Each instance serves one thread. */
    interface RelativeRisks {
        /** Takes a state, and draws anything that it leaves open, such as frailties. */
        void update(double[] state, GammaVariates gamma);

        /** Returns the multiplier of a hazard at the end of a patient's time at risk of it. */
        double of(Transition transition, int patient);

        /** Returns its mean over that time. */
        default double meanOf(Transition transition, int patient) {
            return of(transition, patient);
        }
    }
}
