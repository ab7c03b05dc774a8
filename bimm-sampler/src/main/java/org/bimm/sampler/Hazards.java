package org.bimm.sampler;

import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.model.Transition;

/**
 * Draws of the control arm's piecewise hazards: what passes from the first of the {@link Stages} to the second.
 *
 * @param cuts their pieces
 * @param draws at least {@code lambda2[j]} and {@code lambda2_star[j]}, with j from 1
 */
public record Hazards(Cuts cuts, Draws draws) {
    /** The name of the variable by which {@link Stages#sample} records {@link BimmSettings#HIDDEN_CONFOUNDING}. */
    static final String HIDDEN_CONFOUNDING = "hidden_confounding";

    /**
     * Returns one draw of a hazard. Draws count from 0. The hazard without a switch is the one that switchers would have had: {@code
     * lambda2}, divided by {@code hidden_confounding} if the draws have that variable.
     */
    public PiecewiseHazard get(Transition transition, int draw) {
        double divisor =
                transition == Transition.DEATH_WITHOUT_SWITCH && draws.names().contains(HIDDEN_CONFOUNDING)
                        ? draws.value(HIDDEN_CONFOUNDING, draw)
                        : 1;
        return PiecewiseHazard.of(
                cuts,
                IntStream.rangeClosed(1, cuts.pieces())
                        .mapToDouble(j -> draws.value(transition.symbol() + "[" + j + "]", draw) / divisor)
                        .toArray());
    }
}
