package org.bimm.sampler.internal.posterior;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.InvalidInputException;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;

/**
 * Stands for a model that was sampled elsewhere, of which the hazards and their coefficients are known.
 *
 * @param fallback the same model with independent pieces, which gives any hazards that were not supplied
 * @param supplied the hazards that were
 */
public record SuppliedModel(ArmModel fallback, Set<Transition> supplied) implements ArmModel {
    /** Why such draws cannot be power-scaled. */
    public static final String UNKNOWN_PRIOR =
            "`power-scale` needs the density of the prior, which is not known for draws that were sampled elsewhere: leave it out, or save lprior and log_lik with those draws and give them to the command diagnose.";

    @Override
    public String name() {
        return fallback.nameWith("supplied");
    }

    @Override
    public boolean usesPriorOf(Transition transition) {
        return fallback.usesPriorOf(transition) && !supplied.contains(transition);
    }

    @Override
    public List<Coefficient> coefficientsOf(Transition transition) {
        return fallback.coefficientsOf(transition);
    }

    @Override
    public void describe(ModelData into) {
        fallback.describe(into);
    }

    @Override
    public ArmData data() {
        return fallback.data();
    }

    @Override
    public HazardPrior prior() {
        return fallback.prior();
    }

    @Override
    public HazardModel model() {
        return fallback.model();
    }

    @Override
    public List<String> parameters() {
        return fallback.parameters();
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Kernel kernelAround(Kernel hazards, UniformRandomProvider random) {
        return fallback.kernelAround(hazards, random);
    }

    @Override
    public LogDensities logDensities(HazardDraws draws, double logHazardRatio) {
        throw new InvalidInputException(UNKNOWN_PRIOR);
    }

    @Override
    public Optional<RelativeRisks> risks() {
        return fallback.risks();
    }

    @Override
    public Pointwise pointwise() {
        return fallback.pointwise();
    }

    @Override
    public Optional<PathDrawer> paths() {
        return fallback.paths();
    }

    @Override
    public Optional<EarlyPathDrawer> earlyPaths() {
        return fallback.earlyPaths();
    }
}
