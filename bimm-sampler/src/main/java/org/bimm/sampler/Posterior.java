package org.bimm.sampler;

import java.util.List;
import org.bimm.draws.Draws;

/** What a BIMM analysis sampled. It is attached to the {@link Result}. */
public final class Posterior {
    private final Draws draws;
    private final List<HazardFit> arms;

    Posterior(Draws draws, List<HazardFit> arms) {
        this.draws = draws;
        this.arms = arms;
    }

    /** Returns the draws of the hazards and other parameters, and each draw's {@code log_hr} and {@code log_hr_variance}. */
    public Draws draws() {
        return draws;
    }

    /** Returns the draws whose convergence matters: all but {@code log_hr_variance}. */
    public Draws identifiedDraws() {
        return draws.select(draws.names().stream()
                .filter(name -> !name.equals("log_hr_variance"))
                .toList());
    }

    /** Returns the model of each arm that was adjusted, control first. */
    public List<HazardFit> arms() {
        return arms;
    }
}
