package org.bimm.model;

import java.util.List;

/** The hazard models that come with the library. */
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

    /** Returns them all. */
    public static List<HazardModel> all() {
        return BuiltInModel.all();
    }
}
