package org.bimm.model;

import java.util.List;

/** The hazard models that come with the library, and a way to make one from a log density. */
public final class HazardModels {
    private HazardModels() {}

    /** Returns {@code independent}, the paper's model: an independent, conjugate Gamma prior on every piece. */
    public static HazardModel independent() {
        return BuiltInModel.INDEPENDENT;
    }

    /** Returns {@code proportional}: λ₂* = θ·λ₂ in every piece, with θ ~ Gamma(1, 1). */
    public static HazardModel proportional() {
        return BuiltInModel.PROPORTIONAL;
    }

    /** Returns {@code smooth}: neighbouring pieces tied by a Markov Gamma process (Nieto-Barajas and Walker 2002). */
    public static HazardModel smooth() {
        return BuiltInModel.SMOOTH;
    }

    /** Returns {@code frailty}: independent pieces, and one Gamma frailty per patient (Xu, Kalbfleisch and Tai 2010). */
    public static HazardModel frailty() {
        return BuiltInModel.FRAILTY;
    }

    /** Returns {@code partition}: each hazard has unknown cuts of its own, on a fine grid (Barry and Hartigan 1992). */
    public static HazardModel partition() {
        return BuiltInModel.PARTITION;
    }

    /**
     * Returns a model that gives this prior to each of the hazards named, independently. If none is named, they are the
     * two after progression. They are sampled by Metropolis-within-Gibbs, which adapts until {@link Kernel#endWarmup}.
     * The other hazards keep their conjugate Gamma pieces.
     *
     * <p>Each hazard has its own copy of the hyperparameters, named like {@code lambda2_NAME}. The model's kernels throw
     * {@link org.bimm.NotEstimableException} if the prior throws, has a log density of NaN or +∞, or draws outside its
     * support.
     *
     * @param name lower-case letters, digits and hyphens
     */
    public static HazardModel of(String name, LogHazardPrior prior, Transition... hazards) {
        return new MetropolisModel(
                name,
                prior,
                hazards.length == 0
                        ? List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH)
                        : List.of(hazards));
    }

    /** Returns all that come with the library. */
    public static List<HazardModel> all() {
        return BuiltInModel.all();
    }
}
