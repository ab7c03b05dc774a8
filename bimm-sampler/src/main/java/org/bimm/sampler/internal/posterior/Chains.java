package org.bimm.sampler.internal.posterior;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.NotEstimableException;
import org.bimm.internal.Limits;
import org.bimm.internal.Streams;
import org.bimm.model.Kernel;
import org.bimm.model.internal.Repeatable;

/**
 * The one driver of every kernel: it runs the chains in parallel, each on its own stream, and stores their draws.
 *
 * @param chains the number of chains
 * @param draws the draws kept from each
 * @param warmup the steps discarded first, unless the draws are exact
 * @param seed the seed of the streams
 */
public record Chains(int chains, int draws, int warmup, long seed) {
    /** The most numbers that one fit may store: draws times variables. */
    public static final long MAX_STORED = 250_000_000;

    /** The most steps that one fit may discard: chains times warm-up. */
    public static final long MAX_DISCARDED = 20_000_000;

    /** Returns the number of draws in all. */
    public int total() {
        return chains * draws;
    }

    /** Samples a model. */
    public HazardDraws run(ArmModel model, Execution execution) {
        return run(model, model::kernel, model.isExact() ? 0 : warmup, execution);
    }

    /** Draws from a model's prior, of which a cohort is part. Its {@linkplain ArmModel#undrawn undrawn} parameters are left at 0. */
    public HazardDraws runPrior(ArmModel model, Execution execution) {
        return run(model, random -> new PriorKernel(model, warmup, random), 0, execution);
    }

    private HazardDraws run(
            ArmModel model, Function<UniformRandomProvider, Kernel> source, int discarded, Execution execution) {
        int variables = model.variables().size();
        long stored = (long) chains * draws * (variables + 2);
        if (stored > MAX_STORED) {
            throw Limits.exceeded(
                    "This analysis",
                    MAX_STORED,
                    "numbers to store (chains x draws x variables)",
                    "use fewer `chains`, `draws` or pieces");
        }
        if (!model.isExact() && (long) chains * warmup > MAX_DISCARDED) {
            throw Limits.exceeded(
                    "This analysis",
                    MAX_DISCARDED,
                    "steps of warm-up (chains x warm-up)",
                    "use a shorter `warmup`, of which a few thousand steps are usually plenty");
        }
        Limits.requireMemory("The store of " + total() + " draws", 3 * Double.BYTES * stored);
        double[][] columns = new double[variables][total()];
        Kernel[] kernels = new Kernel[chains];
        execution.run(
                "Sampling",
                chains,
                () -> chain -> kernels[chain] = runChain(
                        model,
                        source.apply(
                                Streams.of(seed, "chain " + model.data().arm().label(), chain)),
                        discarded,
                        chain,
                        columns));
        Map<String, Double> rates = new LinkedHashMap<>();
        for (Kernel kernel : kernels) {
            kernel.acceptanceRates()
                    .forEach((step, rate) -> rates.merge(model.data().prefixed(step), rate, Double::sum));
        }
        rates.replaceAll((step, sum) -> sum / chains);
        return new HazardDraws(model, columns, rates);
    }

    /** Returns the kernel as the chain leaves it. */
    private Kernel runChain(ArmModel model, Kernel kernel, int discarded, int chain, double[][] columns) {
        ArmData data = model.data();
        int hazards = 4 * data.pieces();
        double[] state = new double[columns.length];
        kernel.init(state);
        for (int i = 0; i < discarded; i++) {
            kernel.step(state, data);
        }
        kernel.endWarmup();
        if (kernel instanceof Repeatable exact) {
            kernel.step(state, data);
            exact.repeat(columns, chain * draws, (chain + 1) * draws);
            return kernel;
        }
        for (int draw = chain * draws; draw < (chain + 1) * draws; draw++) {
            kernel.step(state, data);
            for (int v = 0; v < state.length; v++) {
                if (v < hazards && !(state[v] > 0 && state[v] < Double.POSITIVE_INFINITY)) {
                    throw new NotEstimableException(
                            "the hazard model " + model.model().name() + " drew " + state[v] + " for "
                                    + model.variables().get(v) + ", which must be positive and finite");
                }
                columns[v][draw] = state[v];
            }
        }
        return kernel;
    }
}
