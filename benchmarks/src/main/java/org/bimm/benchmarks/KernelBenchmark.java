package org.bimm.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler.NormalizedGaussian;
import org.bimm.analysis.Catalogue;
import org.bimm.internal.Streams;
import org.bimm.model.HazardModels;
import org.bimm.model.Kernel;
import org.bimm.model.LogHazardPrior;
import org.bimm.sampler.internal.posterior.ArmModel;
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

/** One Gibbs sweep of each hazard model, on 400 patients with five pieces. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first
public class KernelBenchmark {
    /** The model, and after a plus sign a confounder of switching. The last takes the generic Metropolis step. */
    @Param({"independent", "proportional", "smooth", "frailty", "independent+x", "log-density"})
    public String name = "";

    private ArmModel model;
    private Kernel kernel;
    private double[] state;

    /** Independent standard normal priors on the log rates, about the crude one. */
    private static final class NormalLogRates implements LogHazardPrior {
        @Override
        public double logDensity(double[] logRate, double centre) {
            double squares = 0;
            for (double value : logRate) {
                squares += (value - centre) * (value - centre);
            }
            return -squares / 2;
        }

        @Override
        public void draw(double[] logRate, double centre, UniformRandomProvider random) {
            NormalizedGaussian normal = NormalizedGaussian.of(random);
            Arrays.setAll(logRate, j -> centre + normal.sample());
        }
    }

    @Setup
    public void prepare() {
        List<String> parts = List.of(name.split("\\+"));
        model = Trials.model(
                Trials.of(400, 0.75, false),
                5,
                name.equals("log-density")
                        ? HazardModels.of(name, new NormalLogRates())
                        : Catalogue.builtIn().model(parts.get(0)),
                parts.subList(1, parts.size()));
        kernel = model.kernel(Streams.of(1, "benchmark", 0));
        state = new double[model.variables().size()];
        kernel.init(state);
        for (int step = 0; step < 500; step++) {
            sweep();
        }
        kernel.endWarmup();
    }

    @Benchmark
    public double[] sweep() {
        kernel.step(state, model.data());
        return state;
    }
}
