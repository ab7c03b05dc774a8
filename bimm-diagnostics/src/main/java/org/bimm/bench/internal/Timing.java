package org.bimm.bench.internal;

import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.bimm.internal.Stats;

/** The clock of every benchmark. */
public final class Timing {
    private Timing() {}

    /** Returns the median seconds of at least so many runs over a span, after running for as long untimed. */
    public static double median(Supplier<?> work, Duration span, int fewest) {
        times(work, span, 0);
        return Stats.quantile(times(work, span, fewest), 0.5);
    }

    private static double[] times(Supplier<?> work, Duration span, int fewest) {
        DoubleStream.Builder seconds = DoubleStream.builder();
        long begin = System.nanoTime();
        for (int runs = 0; runs < fewest || System.nanoTime() - begin < span.toNanos(); runs++) {
            long start = System.nanoTime();
            var unused = work.get();
            seconds.add((System.nanoTime() - start) / 1e9);
        }
        return seconds.build().sorted().toArray();
    }
}
