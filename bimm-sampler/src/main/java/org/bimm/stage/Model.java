package org.bimm.stage;

import java.util.Objects;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.model.HazardModel;
import org.jspecify.annotations.Nullable;

/**
 * The first stage: a model of each adjusted arm's hazards. Its {@link HazardModel} is the prior of the pieces, and brings the
 * kernel that samples them. Immutable.
 */
public final class Model {
    private final HazardModel hazards;
    private final @Nullable Bridge bridge;
    private final boolean followsStayers;

    private Model(HazardModel hazards, @Nullable Bridge bridge, boolean followsStayers) {
        this.hazards = Objects.requireNonNull(hazards, "hazards");
        this.bridge = bridge;
        this.followsStayers = followsStayers;
    }

    /**
     * Returns the paper's model: the hazards with and without a switch are each learnt from their own patients. By default the cuts
     * share all the deaths after progression equally, and each prior is centred on its hazard's crude rate.
     */
    public static Model separateHazards(HazardModel hazards) {
        return new Model(hazards, null, false);
    }

    /**
     * Returns the same model with defaults that suit few stayers: the cuts share the stayers' deaths equally, and their hazard has
     * nearly Jeffreys's prior.
     */
    public static Model separateHazardsCutByStayers(HazardModel hazards) {
        return new Model(hazards, null, true);
    }

    /**
     * Returns the model of {@code bimm-robust}: there is one baseline hazard after progression, and a switch multiplies it by exp(γ).
     *
     * @param baseline the prior of the baseline hazards
     * @param bridge the prior of γ, given the trial's log hazard ratio
     */
    public static Model sharedShape(HazardModel baseline, Bridge bridge) {
        return new Model(baseline, Objects.requireNonNull(bridge, "bridge"), false);
    }

    /** Returns a copy with another prior of the pieces. */
    public Model withHazards(HazardModel other) {
        return new Model(other, bridge, followsStayers);
    }

    /**
     * Returns a copy with another bridge.
     *
     * @throws InvalidInputException if the hazards are separate, so that there is no bridge to replace
     */
    public Model withBridge(Bridge other) {
        if (bridge == null) {
            throw new InvalidInputException(
                    "A model of separate hazards has no bridge: start from Pipeline.robust(), or Model.sharedShape.");
        }
        return sharedShape(hazards, other);
    }

    /** Returns the prior of the pieces. */
    public HazardModel hazards() {
        return hazards;
    }

    /** Returns the bridge of a shared shape; nothing for separate hazards. */
    public Optional<Bridge> bridge() {
        return Optional.ofNullable(bridge);
    }

    /** Returns whether the defaults are those of {@link #separateHazardsCutByStayers}. */
    public boolean isCutByStayers() {
        return followsStayers;
    }

    /** Returns why these parts make no sense together, if they do not. */
    public Optional<String> conflict() {
        if (bridge == null || !(hazards.hasSwitchEffect() || hazards.hasFrailty())) {
            return Optional.empty();
        }
        return Optional.of("The hazard model " + hazards.name() + " cannot be the baseline of a shared shape, "
                + (hazards.hasFrailty()
                        ? "whose partial likelihood has no frailty"
                        : "which has a switch effect of its own")
                + ": choose another `model`, or use it with bimm-calibrated.");
    }
}
