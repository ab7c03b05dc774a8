package org.bimm.benchmarks;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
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

/** R-hat, bulk and tail ESS and Monte Carlo error of 21 variables in 8 chains, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class DiagnosticsBenchmark {
    /** Draws in all. */
    @Param({"12000", "120000"})
    public int draws;

    /** The lag-one autocorrelation. Sticky chains need the FFT. */
    @Param({"0", "0.95"})
    public double correlation;

    private final Map<String, double[]> variables = new LinkedHashMap<>();

    @Setup
    public void simulate() {
        Random random = new Random(1);
        for (int v = 0; v < 21; v++) {
            variables.put(
                    "v" + v,
                    DoubleStream.iterate(0, last -> correlation * last + random.nextGaussian())
                            .limit(draws)
                            .toArray());
        }
    }

    @Benchmark
    public double diagnose() {
        return Convergence.of(Draws.of(8, variables)).variables().stream()
                .mapToDouble(Variable::mcseMean)
                .sum();
    }
}
