package org.bimm.model;

import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;

/** The hazard models that come with the library. */
public final class HazardModels {
    private static final HazardModel INDEPENDENT = new Model("independent", IndependentKernel::new, List.of(), true);

    private HazardModels() {}

    /** Returns {@code independent}, the paper's model: an independent, conjugate Gamma prior on every piece. */
    public static HazardModel independent() {
        return INDEPENDENT;
    }

    /** Returns them all. */
    public static List<HazardModel> all() {
        return List.of(INDEPENDENT);
    }

    private record Model(
            String name,
            BiFunction<HazardPrior, UniformRandomProvider, Kernel> kernels,
            List<String> extras,
            boolean isExact)
            implements HazardModel {
        @Override
        public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
            return kernels.apply(prior, random);
        }

        @Override
        public List<String> parameters(int pieces) {
            return extras;
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
