package org.bimm.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.internal.Limits;
import org.bimm.model.Transition;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/** What a BIMM analysis sampled. It is attached to the {@link Result}. */
public final class Posterior {
    private static final String POSTERIOR = "log_hr_posterior";

    private final Draws draws;
    private final Supplier<double[]> logHazardRatio;
    private final List<HazardFit> arms;
    private @Nullable Draws all;

    /** The posterior of the log hazard ratio may need more refits, so it is drawn only if it is asked for. */
    Posterior(Draws draws, Supplier<double[]> logHazardRatio, List<HazardFit> arms) {
        this.draws = draws;
        this.logHazardRatio = logHazardRatio;
        this.arms = arms;
    }

    /**
     * Returns the draws of the hazards and other parameters. {@code log_hr} and {@code log_hr_variance} are each imputed
     * trial's Cox estimate and its variance. The posterior of the log hazard ratio is {@code log_hr_posterior}.
     */
    public synchronized Draws draws() {
        if (all == null) {
            all = draws.with(POSTERIOR, logHazardRatio.get());
        }
        return all;
    }

    /** Returns the draws whose convergence matters: all but {@code log_hr_variance}, and links that no stayer informs. */
    public Draws identifiedDraws() {
        return identified(draws());
    }

    /** Returns those without {@code log_hr_posterior}, which is derived from them. */
    public Draws sampledDraws() {
        return identified(draws);
    }

    private Draws identified(Draws among) {
        List<String> names = new ArrayList<>(among.names());
        names.remove("log_hr_variance");
        arms.stream()
                .filter(HazardFit::everyoneSwitched)
                .map(arm -> arm.variable(Transition.DEATH_WITHOUT_SWITCH, 0).replace("[1]", "_link["))
                .forEach(link -> names.removeIf(name -> name.startsWith(link)));
        return among.select(names);
    }

    /**
     * Returns {@code log_lik[i]}, the log-likelihood of each patient of the arms that were modelled, in up to so many evenly
     * spaced draws of each chain. i is their row, from 1, in this trial.
     */
    public Draws logLikelihood(Trial trial, int mostPerChain) {
        int kept = Math.min(mostPerChain, draws.iterations());
        int[] chosen = IntStream.range(0, draws.chains() * kept)
                .map(k -> k / kept * draws.iterations() + (int) ((long) (k % kept) * draws.iterations() / kept))
                .toArray();
        Limits.requireMemory(
                "The store of each patient's log-likelihood", 2L * Double.BYTES * chosen.length * trial.size());
        Map<String, double[]> byId = new HashMap<>();
        for (HazardFit arm : arms) {
            double[][] own = arm.logLikelihood(chosen);
            for (int i = 0; i < own.length; i++) {
                byId.put(arm.patients().get(i).id(), own[i]);
            }
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int row = 0; row < trial.size(); row++) {
            double[] own = byId.get(trial.patient(row).id());
            if (own != null) {
                columns.put("log_lik[" + (row + 1) + "]", own);
            }
        }
        return Draws.of(draws.chains(), columns);
    }

    /** Returns the posterior chance that the hazard ratio is below this one. */
    public double probabilityBelow(double hazardRatio) {
        return Arrays.stream(draws().values(POSTERIOR))
                .filter(value -> !Double.isNaN(value))
                .map(value -> value < Math.log(hazardRatio) ? 1 : 0)
                .average()
                .orElseThrow();
    }

    /** Returns whether the draws are exact and independent, so that there is nothing to converge. */
    public boolean isExact() {
        return arms.stream().allMatch(HazardFit::isExact);
    }

    /** Returns the model of each arm that was adjusted, control first. */
    public List<HazardFit> arms() {
        return arms;
    }
}
