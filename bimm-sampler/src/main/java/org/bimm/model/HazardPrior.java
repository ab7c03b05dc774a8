package org.bimm.model;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The prior of one piece of each of the four hazards. */
public final class HazardPrior {
    private final Map<Transition, GammaPrior> priors = new EnumMap<>(Transition.class);
    private final int pieces;

    private HazardPrior(int pieces, Function<Transition, GammaPrior> source) {
        this.pieces = pieces;
        for (Transition transition : Transition.values()) {
            priors.put(transition, source.apply(transition));
        }
    }

    /** Gives every hazard the same prior, as the paper does. */
    public static HazardPrior of(int pieces, GammaPrior prior) {
        return new HazardPrior(pieces, unused -> prior);
    }

    /**
     * Gives each hazard this shape, and as its mean that hazard's crude rate: events over exposure, with half an event
     * if there are none. A change of time unit then changes no hazard ratio. A hazard without exposure borrows the
     * rate of all transitions together.
     */
    public static HazardPrior unitFree(SufficientStatistics data, double shape) {
        return new HazardPrior(data.pieces(), transition -> new GammaPrior(shape, shape / crudeRate(data, transition)));
    }

    /** Returns a copy with another prior for one hazard. */
    public HazardPrior with(Transition transition, GammaPrior prior) {
        return new HazardPrior(pieces, each -> each == transition ? prior : get(each));
    }

    /** Returns the number of pieces. */
    public int pieces() {
        return pieces;
    }

    /** Returns a hazard's prior. */
    public GammaPrior get(Transition transition) {
        return Objects.requireNonNull(priors.get(transition));
    }

    private static double crudeRate(SufficientStatistics data, Transition transition) {
        double events = data.events(transition);
        double exposure = data.exposure(transition);
        if (exposure == 0) {
            events = 0;
            for (Transition other : Transition.values()) {
                events += data.events(other);
                exposure += data.exposure(other);
            }
        }
        return Math.max(0.5, events) / (exposure > 0 ? exposure : 1);
    }
}
