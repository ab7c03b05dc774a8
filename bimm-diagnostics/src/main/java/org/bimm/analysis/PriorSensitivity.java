package org.bimm.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.diagnostics.PowerScaling;
import org.bimm.draws.Draws;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.sampler.Posterior;

/**
 * How far the posterior of the log hazard ratio depends on the prior and on the likelihood, by {@link PowerScaling}. Immutable.
 *
 * <p>The log hazard ratio compares the hazards with and without a switch, so two firm priors can pull it opposite ways and cancel. Each part
 * of the prior is therefore scaled alone too, and the sensitivity to the prior is the largest of these and the whole prior's.
 *
 * <pre>{@code
 * PriorSensitivity found = PriorSensitivity.of(fit.posterior(), Execution.parallel());
 * boolean conflict = found.logHazardRatio().suggestsConflict();
 * }</pre>
 */
public final class PriorSensitivity implements Output {
    private static final String LOG_HAZARD_RATIO = PriorPart.LOG_HAZARD_RATIO;

    /** Two sensitivities over this mean a pull of about two posterior standard deviations. Sparse pieces pass 0.05 under any prior. */
    private static final double SHARP_CONFLICT = 0.25;

    private static final int MOST_NAMED = 3;

    private final PowerScaling.Sensitivity logHazardRatio;
    private final List<PowerScaling.Sensitivity> parameters;
    private final List<String> unevenWeights;
    private final List<PriorPart> parts = new ArrayList<>();
    private final PriorPart strongest;

    private PriorSensitivity(Posterior posterior, Execution execution) {
        Draws all = posterior.drawsWithLogDensities();
        Draws draws = fitted(all, all);
        Draws logPriors = fitted(posterior.logPriorParts(), all);
        parts.add(PriorPart.of(PriorPart.WHOLE, draws, execution));
        for (String name : logPriors.names()) {
            parts.add(PriorPart.of(name, draws.with(PowerScaling.LOG_PRIOR, logPriors.values(name)), execution));
        }
        strongest = Collections.max(parts, Comparator.comparingDouble(PriorPart::sensitivity));
        List<String> names = new ArrayList<>(posterior.identifiedDraws().names());
        names.remove("log_hr");
        List<PowerScaling.Sensitivity> variables =
                new ArrayList<>(PowerScaling.of(draws, names, execution).variables());
        logHazardRatio = new PowerScaling.Sensitivity(
                LOG_HAZARD_RATIO,
                strongest.sensitivity(),
                variables.remove(names.indexOf(LOG_HAZARD_RATIO)).likelihood());
        parameters = List.copyOf(variables);
        unevenWeights = PowerScaling.of(draws, List.of(), execution).warnings();
    }

    /**
     * Measures it from a fit's own draws, without a refit.
     *
     * @throws org.bimm.InvalidInputException if the draws were sampled elsewhere, or a plug-in's kernel does not state its prior's density
     */
    public static PriorSensitivity of(Posterior posterior, Execution execution) {
        return new PriorSensitivity(posterior, execution);
    }

    /** Returns the two sensitivities of the log hazard ratio. That to the prior is the largest of the {@link #parts}. */
    public PowerScaling.Sensitivity logHazardRatio() {
        return logHazardRatio;
    }

    /** Returns those of the hazards and the model's other parameters, to the whole prior. */
    public List<PowerScaling.Sensitivity> parameters() {
        return parameters;
    }

    /** Returns the effect on the log hazard ratio of the whole prior, and then of each part alone. */
    public List<PriorPart> parts() {
        return List.copyOf(parts);
    }

    /** Returns a warning if the answer leans on the prior, and any reasons to doubt the sensitivities. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(unevenWeights);
        if (isUndecided()) {
            warnings.add(
                    "Power scaling cannot tell whether the prior matters: Monte Carlo error alone would give log HR a sensitivity of about "
                            + Text.fixed(strongest.noise(), 3) + ". Use more `draws`.");
        } else if (logHazardRatio.suggestsConflict()) {
            warnings.add("Power scaling suggests that " + strongestPrior()
                    + " and the data conflict, and that this moves the hazard ratio."
                    + remedy());
        } else if (logHazardRatio.suggestsWeakData()) {
            warnings.add(
                    "Power scaling suggests that the data say little, so that the hazard ratio or its interval rests on "
                            + strongestPrior() + "." + " Justify that prior, and report the answer under others.");
        }
        List<String> pulled = mostMoved(each -> Math.min(each.prior(), each.likelihood())
                > SHARP_CONFLICT + 2 * parts.get(0).noise());
        if (!pulled.isEmpty()) {
            warnings.add(
                    "Power scaling finds a sharp conflict between the prior and the data, most of all for "
                            + Text.list(pulled)
                            + ". It measures only small changes, so a much wider prior may move the hazard ratio further than it suggests: refit with one.");
        }
        return warnings;
    }

    @Override
    public Map<String, Object> details() {
        Map<String, Object> own = columns();
        own.putAll(Maps.ordered(
                "reading",
                reading().key,
                "most_sensitive_to",
                strongest.name(),
                "parts",
                parts.stream()
                        .map(part -> Maps.ordered(
                                "name", part.name(),
                                "prior_sensitivity", part.sensitivity(),
                                "slope", part.slope(),
                                "monte_carlo_noise", part.noise()))
                        .toList(),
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
        List<String> mostMoved = mostMoved(
                each -> each.prior() > PowerScaling.THRESHOLD + 2 * parts.get(0).noise());
        double slope = strongest.slope();
        return List.of("By power scaling, " + reading().clause + ". With 10% more weight on " + strongestPrior()
                + ", log HR would "
                + (Math.abs(slope) < 0.01
                        ? "change by less than 0.001"
                        : (slope > 0 ? "rise" : "fall") + " by about " + Text.fixed(Math.abs(slope) / 10, 3))
                + "."
                + (mostMoved.isEmpty()
                        ? ""
                        : " Among the parameters, the prior bears most on " + Text.list(mostMoved) + "."));
    }

    @Override
    public List<String> diagnostics() {
        return List.of("The sensitivity of log HR is " + Text.fixed(logHazardRatio.prior(), 3) + " to "
                + strongestPrior() + " and "
                + Text.fixed(logHazardRatio.likelihood(), 3) + " to the likelihood, where over 0.05 is notable: "
                + reading().clause + ".");
    }

    @Override
    public Map<String, String> checks() {
        return Map.of(
                "Sensitivity to prior / likelihood",
                Text.fixed(logHazardRatio.prior(), 3) + " / " + Text.fixed(logHazardRatio.likelihood(), 3));
    }

    private String remedy() {
        if (strongest.name().endsWith("switch_effect")) {
            return " The effect of a switch may differ from the overall one: report the answer under a larger `bridge-sd` too.";
        }
        return strongest.name().equals(PriorPart.WHOLE) || strongest.name().contains("lambda")
                ? " Check that the prior is the one you meant and is in the trial's unit of time, or widen it. `prior-only` shows it beside the data."
                : " Look at those parameters' draws, and at the scale of their covariates.";
    }

    private String strongestPrior() {
        return strongest.name().equals(PriorPart.WHOLE) ? "the prior" : "the prior of " + strongest.name();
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
        return strongest.noise() > PowerScaling.THRESHOLD / 4
                && Math.abs(logHazardRatio.prior() - PowerScaling.THRESHOLD) < 2 * strongest.noise();
    }

    /** Leaves out the few draws whose refit failed, as the estimate does. */
    private static Draws fitted(Draws draws, Draws fits) {
        double[] values = fits.values(LOG_HAZARD_RATIO);
        int[] kept = IntStream.range(0, values.length)
                .filter(k -> !Double.isNaN(values[k]))
                .toArray();
        if (kept.length == values.length) {
            return draws;
        }
        Map<String, double[]> columns = new LinkedHashMap<>();
        draws.names()
                .forEach(name -> columns.put(
                        name,
                        Arrays.stream(kept)
                                .mapToDouble(k -> draws.value(name, k))
                                .toArray()));
        return Draws.of(1, columns);
    }
}
