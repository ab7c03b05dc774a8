package org.bimm.model;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** A joint prior for the four piecewise hazards, with the kernel that samples its posterior. It keeps no state. */
public interface HazardModel {
    /** Returns the name used with {@code --model}: lower-case letters, digits and hyphens. */
    String name();

    /** Returns a new kernel that takes all its random numbers from this stream. */
    Kernel kernel(HazardPrior prior, UniformRandomProvider random);

    /** Returns the names of what the state holds after the hazards. */
    default List<String> parameters(int pieces) {
        return List.of();
    }

    /** Returns those of the {@link #parameters} that belong to one hazard alone. They are left out where that hazard is not used. */
    default List<String> parametersOf(Transition hazard, int pieces) {
        return List.of();
    }

    /**
     * Returns whether every piece has its own Gamma prior, independently of the others. Such a model can have a nearly flat prior by
     * default. One that shares information between pieces gets a prior centred on the crude rate, which sets its scale.
     */
    default boolean hasIndependentPieces() {
        return false;
    }

    /** Returns whether a hazard's pieces have the Gamma prior that the kernel is offered or states. If not, provenance records none. */
    default boolean usesGammaPrior(Transition hazard) {
        return !(hazard == Transition.DEATH_AFTER_SWITCH && hasSwitchEffect());
    }

    /** Returns whether the model makes the hazard after a switch a multiple of the one without, by a prior of its own. */
    default boolean hasSwitchEffect() {
        return false;
    }

    /** Returns whether every step is an independent draw from the posterior, so that no warm-up is needed. */
    default boolean isExact() {
        return false;
    }

    /**
     * Returns whether each patient has a Gamma frailty, of mean 1 and an Exp(1) variance, on all four hazards. The driver
     * samples the frailties, and the kernel sees them only in the exposure.
     */
    default boolean hasFrailty() {
        return false;
    }

    /** Returns whether the model chooses its own cuts, so that unless the user gives some it wants a fine grid of them. */
    default boolean wantsFineGrid() {
        return false;
    }
}
