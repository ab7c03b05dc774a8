package org.bimm.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;

/**
 * The end of a variable's range at which divergent transitions gather.
 *
 * @param variable the one in which their ranks are furthest from the middle
 * @param low whether they gather at its low values
 * @param funnel the funnel that it is the scale of, if any
 */
record DivergenceSite(String variable, boolean low, Optional<Funnel> funnel) {
    /** How far their mean rank, on a scale from 0 to 1, must be from 1/2: in itself, and in standard errors. */
    private static final double LEAST_SHIFT = 0.2;

    private static final double LEAST_Z = 3.5;

    static Optional<DivergenceSite> of(Draws draws, int[] divergent) {
        if (divergent.length == 0) {
            return Optional.empty();
        }
        String found = "";
        double furthest = 0;
        for (String name : Parameters.of(draws)) {
            double[] sorted = Stats.sorted(Parameters.thinned(draws, name));
            double shift = IntStream.of(divergent)
                            .mapToDouble(k -> rank(sorted, draws.value(name, k)))
                            .average()
                            .orElseThrow()
                    - 0.5;
            if (Math.abs(shift) > Math.abs(furthest)) {
                found = name;
                furthest = shift;
            }
        }
        return Math.abs(furthest) > Math.max(LEAST_SHIFT, LEAST_Z / Math.sqrt(12.0 * divergent.length))
                ? Optional.of(new DivergenceSite(found, furthest < 0, Funnel.of(draws, found)))
                : Optional.empty();
    }

    List<String> variables() {
        return funnel.map(Funnel::variables).orElse(List.of(variable));
    }

    String advice() {
        return "The divergences gather at " + (low ? "low" : "high") + " values of " + variable
                + (funnel.isPresent() && funnel.get().narrowAtLow() == low
                        ? ", in the neck of a funnel. Use a non-centred parameterisation; a higher adapt_delta seldom suffices."
                        : ". Reparameterise it, or raise adapt_delta.");
    }

    /** Ties count half. */
    private static double rank(double[] sorted, double value) {
        return (below(sorted, value) + below(sorted, Math.nextUp(value))) / (2.0 * sorted.length);
    }

    private static int below(double[] sorted, double value) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
