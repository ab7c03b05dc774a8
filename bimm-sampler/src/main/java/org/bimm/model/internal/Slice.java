package org.bimm.model.internal;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/** Neal's (2003) slice sampler in one dimension, with stepping out and shrinkage. It allocates nothing. */
public final class Slice {
    private static final int MOST_STEPS = 50;

    private Slice() {}

    /** Returns the next point of a chain that leaves this log density invariant. */
    public static double step(DoubleUnaryOperator logDensity, double from, double width, UniformRandomProvider random) {
        double level = logDensity.applyAsDouble(from) + Math.log1p(-random.nextDouble());
        double low = from - width * random.nextDouble();
        double high = low + width;
        int left = random.nextInt(MOST_STEPS);
        for (int k = 0; k < left && logDensity.applyAsDouble(low) > level; k++) {
            low -= width;
        }
        for (int k = left + 1; k < MOST_STEPS && logDensity.applyAsDouble(high) > level; k++) {
            high += width;
        }
        while (high - low > 1e-12 * width) {
            double candidate = low + (high - low) * random.nextDouble();
            if (logDensity.applyAsDouble(candidate) > level) {
                return candidate;
            }
            low = candidate < from ? candidate : low;
            high = candidate < from ? high : candidate;
        }
        return from;
    }
}
