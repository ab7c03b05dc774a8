package org.bimm.diagnostics;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;

/** The variables among which the cause of a fault is sought. Log densities only echo the others. */
final class Parameters {
    private static final Pattern DENSITY =
            Pattern.compile("lp__|lp|deviance|\\('sample_stats'.*|(lprior|log_lik)(\\[.*)?");

    /** Enough draws to see the shape of a posterior. */
    private static final int SAMPLE = 4000;

    private Parameters() {}

    static boolean isDensity(String name) {
        return DENSITY.matcher(name).matches();
    }

    /** Returns the names of the parameters whose thinned draws are finite and vary. */
    static List<String> of(Draws draws) {
        return draws.names().stream()
                .filter(name -> !isDensity(name) && Stats.variance(thinned(draws, name)) > 0)
                .toList();
    }

    /** Returns evenly spaced draws, the same ones of every variable. */
    static double[] thinned(Draws draws, String name) {
        return positions(draws).mapToDouble(k -> draws.value(name, k)).toArray();
    }

    /** Returns the change from each of those draws to the next in its chain; 0 at a chain's end. */
    static double[] steps(Draws draws, String name) {
        return positions(draws)
                .mapToDouble(
                        k -> (k + 1) % draws.iterations() == 0 ? 0 : draws.value(name, k + 1) - draws.value(name, k))
                .toArray();
    }

    private static IntStream positions(Draws draws) {
        int size = Math.min(SAMPLE, draws.size());
        return IntStream.range(0, size).map(k -> (int) ((long) k * draws.size() / size));
    }
}
