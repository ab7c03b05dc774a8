package org.bimm.analysis;

import java.util.function.Predicate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import org.bimm.draws.Draws;
import org.bimm.Execution;
import java.util.stream.IntStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.internal.Maps;
import org.bimm.estimate.Output;
import org.bimm.sampler.Posterior;
import org.bimm.diagnostics.PowerScaling;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * How far the posterior of the log hazard ratio depends on the prior and on the likelihood, by {@link PowerScaling}. Immutable.
 *
 * <pre>{@code
 * PriorSensitivity found = PriorSensitivity.of(fit.posterior(), Execution.parallel());
 * boolean conflict = found.logHazardRatio().suggestsConflict();
 * }</pre>
 */
public final class PriorSensitivity implements Output {
    private static final String LOG_HAZARD_RATIO = "log_hr_posterior";

    /** The noise is measured on so many copies of the draws of the log hazard ratio, each moved along so that it has no sensitivity. */
    private static final int COPIES = 7;

    /** Two sensitivities over this mean a pull of about two posterior standard deviations. Sparse pieces pass 0.05 under any prior. */
    private static final double SHARP_CONFLICT = 0.3;

    private static final int MOST_NAMED = 3;

    private final PowerScaling.Sensitivity logHazardRatio;
    private final List<PowerScaling.Sensitivity> parameters;
    private final List<String> unevenWeights;
    private final double noise;
    private final double slope;

    private PriorSensitivity(Draws draws, List<String> names, Execution execution) {
        List<PowerScaling.Sensitivity> all =
                new ArrayList<>(PowerScaling.of(draws, names, execution).variables());
        logHazardRatio = all.remove(names.indexOf(LOG_HAZARD_RATIO));
        parameters = List.copyOf(all);
        unevenWeights = PowerScaling.of(draws, List.of(), execution).warnings();
        noise = noise(draws, execution);
        slope = slope(draws);
    }

    /**
     * Measures it from a fit's own draws, without a refit.
     *
     * @throws InvalidInputException if the draws were sampled elsewhere, or a plug-in's kernel does not state its prior's density
     */
    public static PriorSensitivity of(Posterior posterior, Execution execution) {
        List<String> names = new ArrayList<>(posterior.identifiedDraws().names());
        names.remove("log_hr");
        return new PriorSensitivity(fitted(posterior.drawsWithLogDensities()), names, execution);
    }

    /** Returns the two sensitivities of the log hazard ratio. */
    public PowerScaling.Sensitivity logHazardRatio() {
        return logHazardRatio;
    }

    /** Returns those of the hazards and the model's other parameters. */
    public List<PowerScaling.Sensitivity> parameters() {
        return parameters;
    }

    /** Returns the derivative of the posterior mean of the log hazard ratio with respect to the prior's power, at 1. */
    public double slope() {
        return slope;
    }

    /** Returns the sensitivity to the prior that Monte Carlo error alone would give, on average. */
    public double noise() {
        return noise;
    }

    /** Returns a warning if the answer leans on the prior, and any reasons to doubt the sensitivities. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(unevenWeights);
        if (isUndecided()) {
            warnings.add("Power scaling cannot tell whether the prior matters: Monte Carlo error alone would give log HR a sensitivity of about "
                    + Text.fixed(noise, 3) + ". Use more `draws`.");
        } else if (logHazardRatio.suggestsConflict()) {
            warnings.add("Power scaling suggests that the prior and the data conflict, and that this moves the hazard ratio."
                    + " Check that the prior is the one you meant and is in the trial's unit of time, or widen it. `prior-only` shows it beside the data.");
        } else if (logHazardRatio.suggestsWeakData()) {
            warnings.add("Power scaling suggests that the data say little, so that the hazard ratio or its interval rests on the prior."
                    + " Justify that prior, and report the answer under others.");
        }
        List<String> pulled = mostMoved(each -> Math.min(each.prior(), each.likelihood()) > SHARP_CONFLICT + 2 * noise);
        if (!pulled.isEmpty()) {
            warnings.add("Power scaling finds a sharp conflict between the prior and the data, most of all for " + Text.list(pulled)
                    + ". It measures only small changes, so a much wider prior may move the hazard ratio further than it suggests: refit with one.");
        }
        return warnings;
    }

    @Override
    public Map<String, Object> details() {
        Map<String, Object> own = columns();
        own.putAll(Maps.ordered(
                "reading", reading().key,
                "prior_slope", slope,
                "monte_carlo_noise", noise,
                "variables",
                parameters.stream()
                        .map(each -> Maps.ordered(
                                "name", each.name(),
                                "prior_sensitivity", each.prior(),
                                "likelihood_sensitivity", each.likelihood()))
                        .toList()));
        return Map.of("power_scaling", own);
    }

    @Override
    public Map<String, Object> columns() {
        return Maps.ordered(
                "prior_sensitivity", logHazardRatio.prior(), "likelihood_sensitivity", logHazardRatio.likelihood());
    }

    @Override
    public List<String> findings() {
        List<String> mostMoved = mostMoved(each -> each.prior() > PowerScaling.THRESHOLD + 2 * noise);
        return List.of("By power scaling, " + reading().clause + ". With 10% more weight on the prior, log HR would "
                + (Math.abs(slope) < 0.01
                        ? "change by less than 0.001"
                        : (slope > 0 ? "rise" : "fall") + " by about " + Text.fixed(Math.abs(slope) / 10, 3))
                + "."
                + (mostMoved.isEmpty() ? "" : " Among the parameters, the prior bears most on " + Text.list(mostMoved) + "."));
    }

    @Override
    public List<String> diagnostics() {
        return List.of("The sensitivity of log HR is " + Text.fixed(logHazardRatio.prior(), 3) + " to the prior and "
                + Text.fixed(logHazardRatio.likelihood(), 3) + " to the likelihood, where over 0.05 is notable: "
                + reading().clause + ".");
    }

    @Override
    public Map<String, String> checks() {
        return Map.of(
                "Sensitivity to prior / likelihood",
                Text.fixed(logHazardRatio.prior(), 3) + " / " + Text.fixed(logHazardRatio.likelihood(), 3));
    }

    /** Names the few of these parameters that are the most sensitive to the prior. */
    private List<String> mostMoved(Predicate<PowerScaling.Sensitivity> among) {
        return parameters.stream()
                .filter(among)
                .sorted(Comparator.comparingDouble(each -> -each.prior()))
                .limit(MOST_NAMED)
                .map(PowerScaling.Sensitivity::name)
                .toList();
    }

    private enum Reading {
        INSENSITIVE("insensitive", "the prior has little influence on the hazard ratio"),
        CONFLICT("conflict", "the prior and the data pull the hazard ratio different ways"),
        WEAK_DATA("weak_data", "the data say little, and the hazard ratio rests on the prior"),
        UNDECIDED("undecided", "there are too few draws to tell whether the prior matters");

        final String key;
        final String clause;

        Reading(String key, String clause) {
            this.key = key;
            this.clause = clause;
        }
    }

    private Reading reading() {
        if (isUndecided()) {
            return Reading.UNDECIDED;
        }
        return logHazardRatio.suggestsConflict()
                ? Reading.CONFLICT
                : logHazardRatio.suggestsWeakData() ? Reading.WEAK_DATA : Reading.INSENSITIVE;
    }

    /** A sensitivity near the threshold stays near it however many draws there are, so small noise is not held against it. */
    private boolean isUndecided() {
        return noise > PowerScaling.THRESHOLD / 4
                && Math.abs(logHazardRatio.prior() - PowerScaling.THRESHOLD) < 2 * noise;
    }

    /** Leaves out the few draws whose refit failed, as the estimate does. */
    private static Draws fitted(Draws draws) {
        double[] values = draws.values(LOG_HAZARD_RATIO);
        int[] kept = IntStream.range(0, values.length).filter(k -> !Double.isNaN(values[k])).toArray();
        if (kept.length == values.length) {
            return draws;
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        draws.names().forEach(name -> columns.put(name, Arrays.stream(kept).mapToDouble(k -> draws.value(name, k)).toArray()));
        return Draws.of(1, columns);
    }

    /** A circular shift breaks the link to the prior, and keeps the autocorrelation. */
    private static double noise(Draws draws, Execution execution) {
        double[] values = draws.values(LOG_HAZARD_RATIO);
        Draws copies = draws.select(List.of(PowerScaling.LOG_PRIOR, PowerScaling.LOG_LIKELIHOOD));
        for (int c = 1; c <= COPIES; c++) {
            int shift = (int) ((long) c * values.length / (COPIES + 1));
            copies = copies.with("copy " + c, IntStream.range(0, values.length).mapToDouble(k -> values[(k + shift) % values.length]).toArray());
        }
        return PowerScaling.of(copies, copies.names(), execution).variables().stream()
                .mapToDouble(PowerScaling.Sensitivity::prior)
                .average()
                .orElseThrow();
    }

    /**
     * The slope is the covariance with the log prior. The refits' estimates give it with far less noise than the posterior's draws, which
     * add an independent sampling error. Any feedback stretches it as much as it stretches their spread.
     */
    private static double slope(Draws draws) {
        double[] estimates = draws.values("log_hr");
        double[] logPrior = draws.values(PowerScaling.LOG_PRIOR);
        double meanEstimate = Stats.mean(estimates);
        double meanLogPrior = Stats.mean(logPrior);
        double covariance = IntStream.range(0, estimates.length)
                        .mapToDouble(k -> (estimates[k] - meanEstimate) * (logPrior[k] - meanLogPrior))
                        .sum() / (estimates.length - 1);
        double pooledVariance = Stats.variance(estimates) + Stats.mean(draws.values("log_hr_variance"));
        return covariance * Stats.sd(draws.values(LOG_HAZARD_RATIO)) / Math.sqrt(pooledVariance);
    }
}
