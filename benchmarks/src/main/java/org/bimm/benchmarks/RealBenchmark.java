package org.bimm.benchmarks;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.bimm.Execution;
import org.bimm.bench.StandardJob;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each {@link StandardJob} on one thread, by the number of patients. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and calls prepare first
public class RealBenchmark {
    /** The job. */
    @Param
    public StandardJob job;

    /** The patients in both arms. */
    @Param({"400", "4000"})
    public int patients;

    private Supplier<Object> work;

    @Setup
    public void prepare() {
        work = job.prepare(patients, Execution.serial());
    }

    @Benchmark
    public Object run() {
        return work.get();
    }
}
