package org.bimm.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.bimm.Execution;
import org.bimm.estimate.Settings;
import org.bimm.internal.Streams;
import org.bimm.model.HazardModels;
import org.bimm.model.Kernel;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.sampler.internal.BlockFitter;
import org.bimm.sampler.internal.Centre;
import org.bimm.sampler.internal.Chains;
import org.bimm.sampler.internal.DrawFits;
import org.bimm.sampler.internal.DrawFitter;
import org.bimm.sampler.internal.Imputation;
import org.bimm.sampler.internal.RootForecast;
import org.bimm.sampler.internal.ScoreTable;
import org.bimm.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One draw, whole and in its parts. Vary the parameters with {@code -p}, as {@code benchmarks/run} does. */
@State(Scope.Thread)
@OperationsPerInvocation(DrawBenchmark.DRAWS)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first
public class DrawBenchmark {
    /** Whole blocks, and enough different draws that the processor cannot learn their branches. */
    static final int DRAWS = 2000;

    /** Patients in both arms. */
    @Param("400")
    public int patients;

    /** Pieces of each hazard. */
    @Param("5")
    public int pieces;

    /** The rate of switching. At 1, a draw includes its fixed point. */
    @Param("0.75")
    public double pi2;

    /** One of plain, tied, strata, covariate and calibrated. */
    @Param("plain")
    public String path = "";

    private ArmModel model;
    private Kernel kernel;
    private Centre centre;
    private DrawFitter fitter;
    private RootForecast forecast;
    private BlockFitter blocks;
    private int blockSize;
    private DrawFits fits;
    private double[] state;
    private double[][][] stored;

    @Setup
    public void prepare() {
        Trial trial = Trials.of(patients, pi2, path.equals("tied"));
        model = Trials.model(trial, pieces, HazardModels.independent(), List.of());
        Settings settings = Settings.defaults()
                .with(Settings.STRATA, path.equals("strata") ? List.of("site") : List.of())
                .with(Settings.COVARIATES, path.equals("covariate") ? List.of("x") : List.of());
        Imputation plan = new Imputation(trial, List.of(model), settings, path.equals("calibrated"));
        stored = new double[][][] {new Chains(1, DRAWS, 0, 1).run(model, Execution.serial())};
        centre = new Centre(plan, stored);
        kernel = model.kernel(Streams.of(1, "benchmark", 0));
        fitter = new DrawFitter(plan).complete("benchmark", 0);
        forecast = new RootForecast(plan, stored, centre);
        List<ScoreTable> tables = ScoreTable.of(plan, centre.logHazardRatio(), 12_000);
        fits = new DrawFits(DRAWS);
        blocks = new BlockFitter(plan, tables, stored, fits);
        blockSize = BlockFitter.size(tables);
        state = new double[4 * pieces];
    }

    /** Samples, imputes and refits. */
    @Benchmark
    public DrawFits whole() {
        for (int draw = 0; draw < DRAWS; draw++) {
            kernel.step(state, model.data());
            for (int v = 0; v < state.length; v++) {
                stored[0][v][draw] = state[v];
            }
        }
        return imputeAndRefit();
    }

    /** Imputes and refits, as often as the fixed point needs. */
    @Benchmark
    public DrawFits imputeAndRefit() {
        for (int block = 0; block < DRAWS / blockSize; block++) {
            if (pi2 < 1) {
                blocks.fitAt(block, centre.logHazardRatio(), centre.logHazardRatio());
            } else {
                blocks.findFixedPoints(block, forecast, centre);
            }
        }
        return fits;
    }

    /** Imputes one draw at a time, as is done for large trials. */
    @Benchmark
    public DrawFitter imputeSingly() {
        for (int draw = 0; draw < DRAWS; draw++) {
            fitter.load(stored, draw);
            fitter.impute(centre.logHazardRatio());
        }
        return fitter;
    }

    /** Imputes and refits once, one draw at a time. Less {@link #imputeSingly}, it is the refit. */
    @Benchmark
    public double refitSingly() {
        double sum = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            fitter.load(stored, draw);
            sum += fitter.imputeAndRefit(centre.logHazardRatio());
        }
        return sum;
    }
}
