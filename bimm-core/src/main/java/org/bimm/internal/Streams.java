package org.bimm.internal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.L64X128Mix;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Independent random streams addressed by seed, purpose and index, so that any chain or replicate can be made alone.
 * The generator is the splittable L64X128Mix (Steele and Vigna 2021). As in a split, each stream gets its own
 * increment as well as its own state.
 */
public final class Streams {
    private Streams() {}

    /** Returns the stream at this address. */
    public static UniformRandomProvider of(long seed, String purpose, long index) {
        SplitMix64 source = new SplitMix64(seed(seed, purpose, index));
        return new L64X128Mix(source.nextLong(), source.nextLong(), source.nextLong(), source.nextLong());
    }

    /** Returns a seed for a nested computation, such as the analysis of one replicate. */
    public static long seed(long seed, String purpose, long index) {
        return mix(mix(mix(seed) + purpose.hashCode()) + index);
    }

    private static long mix(long value) {
        return new SplitMix64(value).nextLong();
    }
}
