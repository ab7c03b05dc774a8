package org.bimm.check;

import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The ranks of the truths among a sampler's draws, before they are judged.
 *
 * @param ranks by variable, and then by simulation
 */
record Ranking(
        Map<String, Object> settings,
        Map<String, int[]> ranks,
        Calibration.Tally tally,
        double meanThinning,
        List<String> warnings,
        boolean imported) {

    /** Returns the truth's rank, from 0, among some evenly spaced draws out of all. Ties are broken at random. */
    static int rank(double truth, IntToDoubleFunction draws, int all, int kept, UniformRandomProvider ties) {
        int below = 0;
        int equal = 0;
        for (long k = 1; k <= kept; k++) {
            double draw = draws.applyAsDouble((int) (k * all / kept) - 1);
            below += draw < truth ? 1 : 0;
            equal += draw == truth ? 1 : 0;
        }
        return below + ties.nextInt(1 + equal);
    }
}
