package org.bimm.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.internal.Limits;
import org.bimm.internal.Streams;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.inference.DrawFits;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.LogDensities;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/** What a BIMM analysis sampled. It is attached to the {@link Result}. */
public final class Posterior {
    private static final String POSTERIOR = "log_hr_posterior";
    private static final String VARIANCE = "log_hr_variance";

    private final Draws draws;
    private final Supplier<double[]> logHazardRatio;
    private final Supplier<LogDensities> logDensities;
    private final List<HazardFit> arms;
    private final Map<String, Double> acceptanceRates;
    private @Nullable Draws all;
    private @Nullable LogDensities densities;

    /** The posterior of the log hazard ratio may need more refits, so it is drawn only if it is asked for. */
    private Posterior(
            Draws draws,
            Supplier<double[]> logHazardRatio,
            Supplier<LogDensities> logDensities,
            List<HazardFit> arms,
            Map<String, Double> acceptanceRates) {
        this.draws = draws;
        this.logHazardRatio = logHazardRatio;
        this.logDensities = logDensities;
        this.arms = arms;
        this.acceptanceRates = acceptanceRates;
    }

    static Posterior of(ImputationPlan plan, Inferred inferred, Chains chains) {
        DrawFits fits = inferred.fits();
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (UnswitchedHazard arm : plan.arms()) {
            columns.putAll(arm.draws().byName());
            double[][] source = arm.draws().hazard(arm.source());
            for (int j = 0; j < source.length && arm.isImplied(); j++) {
                double[] implied = source[j].clone();
                Arrays.setAll(implied, k -> implied[k] * arm.factorIn(k, fits.imputedWith()[k]));
                columns.put(arm.data().variable(Transition.DEATH_WITHOUT_SWITCH, j), implied);
            }
        }
        columns.put("log_hr", fits.logHazardRatio());
        columns.put(VARIANCE, fits.variance());
        return new Posterior(
                Draws.of(chains.chains(), columns),
                () -> inferred.posterior(Streams.of(chains.seed(), "posterior", 0)),
                () -> logDensities(plan, inferred, inferred.samplingErrors(Streams.of(chains.seed(), "posterior", 0))),
                plan.arms().stream()
                        .map(arm -> new HazardFit(arm.draws(), arm.isImplied()))
                        .toList(),
                acceptanceRates(plan));
    }

    /** A draw of the log hazard ratio is z standard errors from its refit's estimate, which adds −z²/2 to the log-likelihood. */
    private static LogDensities logDensities(ImputationPlan plan, Inferred inferred, double[] errors) {
        LogDensities all = new LogDensities(errors.length);
        Arrays.setAll(all.likelihood, k -> -errors[k] * errors[k] / 2);
        for (UnswitchedHazard arm : plan.arms()) {
            all.add(
                    arm.draws()
                            .model()
                            .logDensities(arm.draws(), inferred.estimate().logHazardRatio()),
                    arm.data()::prefixed);
        }
        return all;
    }

    static Map<String, Double> acceptanceRates(ImputationPlan plan) {
        Map<String, Double> rates = new LinkedHashMap<>();
        plan.arms().forEach(arm -> rates.putAll(arm.draws().acceptanceRates()));
        return Collections.unmodifiableMap(rates);
    }

    /** Returns the share of proposals accepted after warm-up by each step that can reject, by what that step updates. */
    public Map<String, Double> acceptanceRates() {
        return acceptanceRates;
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

    /**
     * Returns the {@link #draws} with {@code lprior} and {@code log_lik}, by which they can be reweighted to another power of the prior or of
     * the likelihood. The prior is that of the log rates, and includes any cohort and bridge. The likelihood includes the refit's.
     *
     * @throws org.bimm.InvalidInputException if the draws were sampled elsewhere, or a plug-in's kernel does not state {@link Kernel#logPrior}
     */
    public Draws drawsWithLogDensities() {
        return draws().with("lprior", densities().wholePrior()).with("log_lik", densities().likelihood);
    }

    /**
     * Returns the parts that add up to {@code lprior}: one for each hazard that has a prior of its own, and where the model has them {@code
     * switch_effect}, {@code coefficients}, {@code frailty_variance} and {@code confounder_paths}.
     *
     * @throws org.bimm.InvalidInputException as {@link #drawsWithLogDensities} does
     */
    public Draws logPriorParts() {
        return Draws.of(draws.chains(), densities().priors());
    }

    private synchronized LogDensities densities() {
        if (densities == null) {
            densities = logDensities.get();
        }
        return densities;
    }

    /** Returns the draws whose convergence matters: all but {@code log_hr_variance}, and any parameters of λ₂'s prior that no stayer informs. */
    public Draws identifiedDraws() {
        return identified(draws());
    }

    /** Returns those without {@code log_hr_posterior}, which is derived from them. */
    public Draws sampledDraws() {
        return identified(draws);
    }

    private Draws identified(Draws among) {
        List<String> names = new ArrayList<>(among.names());
        names.remove(VARIANCE);
        arms.forEach(arm -> names.removeAll(arm.unidentified()));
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
        double threshold = Math.log(hazardRatio);
        return Arrays.stream(draws().values(POSTERIOR))
                .filter(value -> !Double.isNaN(value))
                .map(value -> value < threshold ? 1 : 0)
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
