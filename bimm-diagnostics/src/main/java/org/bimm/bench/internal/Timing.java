package org.bimm.bench.internal;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.bimm.Execution;
import org.bimm.internal.Stats;

/** The clock of every benchmark. */
public final class Timing {
    /** The number of repeats over which a spread is given. */
    public static final int ROUNDS = 5;

    /** Compilation has all but stopped when it takes less than this share of the time. */
    private static final double QUIET = 0.1;

    /** The warm-up takes at most this many times as long as the timing. */
    private static final int LONGEST_WARM_UP = 5;

    private Timing() {}

    /** Returns the median seconds of at least so many runs over a span, after running for as long untimed. */
    public static double median(Supplier<?> work, Duration span, int fewest) {
        times(work, span, 0);
        return Stats.quantile(times(work, span, fewest), 0.5);
    }

    /**
     * Times several jobs against each other, and returns by job and then by round the median seconds of a run. The jobs take turns, first untimed
     * until Java has all but stopped compiling, and then in each round, so that neither compilation nor a busy moment favours one of them.
     *
     * @param span how long to time each job for, over all rounds
     */
    public static double[][] inTurns(List<Supplier<?>> jobs, Duration span, Execution execution) {
        Duration each = span.dividedBy(ROUNDS);
        long begin = System.nanoTime();
        while (true) {
            long start = System.nanoTime();
            long compiled = compilationMillis();
            jobs.forEach(job -> times(job, each, 1));
            boolean settled = 1e6 * (compilationMillis() - compiled) < QUIET * (System.nanoTime() - start);
            long elapsed = System.nanoTime() - begin;
            long planned = jobs.size() * span.toNanos();
            if (elapsed >= planned && (settled || elapsed >= LONGEST_WARM_UP * planned)) {
                break;
            }
        }
        double[][] seconds = new double[jobs.size()][ROUNDS];
        execution.alone().run("Timing", ROUNDS, () -> round -> {
            for (int j = 0; j < seconds.length; j++) {
                seconds[j][round] = Stats.quantile(times(jobs.get(j), each, 1), 0.5);
            }
        });
        return seconds;
    }

    private static long compilationMillis() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime()
                : 0;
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
