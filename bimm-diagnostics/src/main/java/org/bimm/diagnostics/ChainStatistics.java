package org.bimm.diagnostics;

import java.util.List;
import java.util.OptionalInt;

/**
 * What a Hamiltonian sampler, such as Stan's, recorded about one chain after its warm-up.
 *
 * @param divergent the draws whose transitions diverged, counting from 0 within the chain
 * @param ebfmi the energy Bayesian fraction of missing information (Betancourt 2016): the sum of the squared changes in energy, divided by the
 *     number of draws and by the energy's variance; NaN if the energy was not saved
 * @param deepestTree the largest tree depth, if it was saved
 * @param atMaxTreeDepth how many transitions stopped at the limit on tree depth, if the file tells
 * @param seconds the chain's time, warm-up included; NaN if the file does not state it
 */
public record ChainStatistics(
        List<Integer> divergent, double ebfmi, OptionalInt deepestTree, OptionalInt atMaxTreeDepth, double seconds) {
    /** The smallest E-BFMI that passes. */
    public static final double MIN_EBFMI = 0.3;

    static final ChainStatistics NONE =
            new ChainStatistics(List.of(), Double.NaN, OptionalInt.empty(), OptionalInt.empty(), Double.NaN);

    /** Copies the list. */
    public ChainStatistics {
        divergent = List.copyOf(divergent);
    }

    /** Returns whether no transition diverged, and the E-BFMI is not too low. The limit on tree depth only costs time. */
    public boolean passed() {
        return divergent.isEmpty() && !(ebfmi < MIN_EBFMI);
    }
}
