package org.bimm.model;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A prior on one hazard, stated as a log density. {@link HazardModels#of} makes a model of it, and supplies the sampler.
 *
 * <p>A {@code point} holds the log of the hazard's rate in each piece, followed by the {@link #hyperparameters}. The
 * {@code centre} is the log of the mean of that hazard's Gamma prior, which by default is its crude rate. A prior that
 * depends on the log rates only through their differences from the centre does not depend on the unit of time.
 *
 * <p>Many threads share one instance, so it keeps no state.
 */
public interface LogHazardPrior {
    /**
     * Returns the log density at this point, up to a constant, or −∞ outside the support. It is the density of the log
     * rates and of the hyperparameters as the point holds them, so it includes the Jacobian of any transformation.
     */
    double logDensity(double[] point, double centre);

    /** Fills the whole point with a draw from the same distribution, taking all random numbers from this stream. */
    void draw(double[] point, double centre, UniformRandomProvider random);

    /**
     * Returns the names of the hyperparameters, in letters, digits and underscores. Each is unconstrained: use the log
     * of a standard deviation, for example.
     */
    default List<String> hyperparameters() {
        return List.of();
    }
}
