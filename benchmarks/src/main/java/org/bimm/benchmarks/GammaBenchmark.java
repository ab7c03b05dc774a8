package org.bimm.benchmarks;

import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.bimm.internal.Streams;
import org.bimm.model.GammaVariates;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One Gamma variate whose shape is new at each call, by our sampler and by Commons RNG's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class GammaBenchmark {
    /** The shape. Below 1 it needs another algorithm. */
    @Param({"0.5", "20"})
    public double shape;

    private final UniformRandomProvider random = Streams.of(1, "benchmark", 0);
    private final GammaVariates gamma = new GammaVariates(random);

    @Benchmark
    public double ours() {
        return gamma.next(shape, 2);
    }

    @Benchmark
    public double commonsRng() {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 0.5).sample();
    }
}
