package org.bimm.stage;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * The prior that ties a switch's effect to the randomised comparison. Both are log hazard ratios: the {@code effect} of a switch on a
 * patient's own hazard, and the {@code overall} one that the trial suggests for it. That is the trial's log hazard ratio times {@code
 * effect-modifier}, with the opposite sign in the experimental arm, whose patients lose the drug by switching. Immutable.
 *
 * <p>A log density is enough, up to a constant. The library integrates it numerically, within 8 of the overall effect, and so can
 * draw from it too.
 */
public final class Bridge {
    private static final Bridge NORMAL = scaled(z -> -z * z / 2);

    private final DoubleBinaryOperator logDensity;
    private final boolean hasScale;

    private Bridge(DoubleBinaryOperator logDensity, boolean hasScale) {
        this.logDensity = logDensity;
        this.hasScale = hasScale;
    }

    /** Returns the default: effect ~ Normal(overall, τ²), where τ is {@code bridge-sd}. */
    public static Bridge normal() {
        return NORMAL;
    }

    /**
     * Returns effect = overall + τ·z, where z has this log density and τ is {@code bridge-sd}. As for the normal bridge, τ = 0 makes
     * the two effects equal, and an infinite τ means that there is no bridge.
     */
    public static Bridge scaled(DoubleUnaryOperator logDensityOfZ) {
        return new Bridge((z, unused) -> logDensityOfZ.applyAsDouble(z), true);
    }

    /** Returns any other bridge, from its log density at (effect, overall). {@code bridge-sd} does not apply to it. The overall effect is kept 0.001 from 0, so the bridge may shrink to a point there. */
    public static Bridge of(DoubleBinaryOperator logDensity) {
        return new Bridge(logDensity, false);
    }

    /** Returns whether {@code bridge-sd} applies. */
    public boolean hasScale() {
        return hasScale;
    }

    /** Returns the log density of an effect, up to a constant. The scale is used only if the bridge {@linkplain #hasScale has one}. */
    public double logDensity(double effect, double overall, double scale) {
        return logDensity.applyAsDouble(hasScale ? (effect - overall) / scale : effect, overall);
    }
}
