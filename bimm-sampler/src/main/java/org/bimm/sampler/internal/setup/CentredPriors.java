package org.bimm.sampler.internal.setup;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.internal.Streams;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;

/** Finds the hazards whose prior was taken from the data that it will be combined with. */
public final class CentredPriors {
    private CentredPriors() {}

    /**
     * Returns them. A plug-in may ignore the prior that it is offered, and one hazard may be a multiple of another. So this doubles the rate of
     * each prior that the user did not give, and sees whose draws change under the same random numbers.
     */
    public static Set<Transition> of(ArmModel model, BimmOptions options) {
        HazardPrior moved = model.prior();
        for (Transition hazard : Transition.values()) {
            if (options.prior().isEmpty()
                    && !options.priorsOf(model.data().arm()).containsKey(hazard)) {
                moved = moved.with(
                        hazard,
                        new GammaPrior(
                                moved.get(hazard).shape(), 2 * moved.get(hazard).rate()));
            }
        }
        double[] before = sums(model, model.prior());
        double[] after = sums(model, moved);
        Set<Transition> centred = EnumSet.allOf(Transition.class);
        centred.removeIf(hazard -> before[hazard.index(0, 1)] == after[hazard.index(0, 1)]);
        return Collections.unmodifiableSet(centred);
    }

    /** Returns whether λ₂ has one of the defaults that are nearly Jeffreys's prior, whose mean is far above the crude rate. */
    public static boolean isNearlyJeffreys(ArmModel model) {
        Transition stay = Transition.DEATH_WITHOUT_SWITCH;
        return model.model().hasIndependentPieces()
                && model.data().exposure(stay) + model.data().exposure(Transition.DEATH_AFTER_SWITCH) > 0
                && Stream.of(
                                ArmDefaults.nearlyJeffreys(model.data()),
                                ArmDefaults.sharedShapePrior(model.data(), model.model(), true))
                        .anyMatch(usual -> usual.get(stay).equals(model.prior().get(stay)));
    }

    /** Adds up each hazard's rates over several draws, since under a tiny shape most of them underflow to one value. */
    private static double[] sums(ArmModel model, HazardPrior prior) {
        UniformRandomProvider random = Streams.of(0, "prior", 0);
        Kernel kernel = model.kernelAround(model.model().kernel(prior, random), random);
        double[] state = new double[model.variables().size()];
        double[] sums = new double[4];
        for (int draw = 0; draw < 50; draw++) {
            kernel.init(state);
            for (int v = 0; v < 4 * prior.pieces(); v++) {
                sums[v / prior.pieces()] += state[v];
            }
        }
        return sums;
    }
}
