package org.bimm.analysis.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.bimm.Execution;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.sampler.BimmSettings;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;

/**
 * How a BIMM estimate moves with hidden confounding R, quickly enough for every report. Each R gets a short run with the same random
 * numbers, so the runs share most of their Monte Carlo error. The run at the R that was assumed measures that error against the full
 * analysis, and it is taken off them all.
 *
 * @param assumed the R of the analysis
 * @param byRatio the estimate at each R that gave one, without a p-value
 */
public record ConfoundingScan(double assumed, NavigableMap<Double, Estimate> byRatio) {
    /** The most draws of a run. */
    public static final int DRAWS = 200;

    /** Scans R from 1/8 to 8, if the result rests on there being no hidden confounding and its hazards were sampled here. */
    public static Optional<ConfoundingScan> of(Rerun given, Result result) {
        Settings settings = given.settings();
        boolean applies = result.isEstimable()
                && given.method().settings().contains(BimmSettings.HIDDEN_CONFOUNDING)
                && result.attachment(Assumptions.class)
                        .filter(own -> own.has(Assumption.HIDDEN_CONFOUNDING) && own.has(Assumption.PIECES))
                        .isPresent();
        if (!applies) {
            return Optional.empty();
        }
        double assumed = settings.get(BimmSettings.HIDDEN_CONFOUNDING);
        Rerun brief = new Rerun(
                given.trial(),
                given.method(),
                settings.with(BimmSettings.CHAINS, 1)
                        .with(BimmSettings.DRAWS, (int) Math.min(
                                DRAWS, (long) settings.get(BimmSettings.CHAINS) * settings.get(BimmSettings.DRAWS)))
                        .with(Settings.BOOTSTRAP, 0)
                        .without(BimmSettings.IMPUTATIONS)
                        .withExecution(Execution.serial()));
        double[] ratios = DoubleStream.of(assumed, 0.125, 0.25, 0.5, 1, 2, 4, 8)
                .distinct()
                .toArray();
        Result[] runs = new Result[ratios.length];
        settings.execution()
                .run(
                        "Varying hidden confounding",
                        runs.length,
                        () -> k -> runs[k] = brief.with(BimmSettings.HIDDEN_CONFOUNDING, ratios[k]));
        if (!runs[0].isEstimable()) {
            return Optional.empty();
        }
        NavigableMap<Double, Estimate> byRatio = new TreeMap<>(Map.of(assumed, result.estimate()));
        for (int k = 1; k < runs.length; k++) {
            if (runs[k].isEstimable()) {
                byRatio.put(ratios[k], corrected(runs[k].estimate(), runs[0].estimate(), result.estimate()));
            }
        }
        return Optional.of(new ConfoundingScan(assumed, byRatio));
    }

    /** Returns the R, nearest the one assumed, at which a limit of the interval is 1. The log limits are interpolated linearly in log R. */
    public OptionalDouble tippingPoint() {
        List<Double> crossings = new ArrayList<>();
        byRatio.forEach((ratio, here) -> {
            Map.Entry<Double, Estimate> next = byRatio.higherEntry(ratio);
            if (next != null) {
                crossings.add(crossing(
                        ratio, here.logLower(), next.getKey(), next.getValue().logLower()));
                crossings.add(crossing(
                        ratio, here.logUpper(), next.getKey(), next.getValue().logUpper()));
            }
        });
        return crossings.stream()
                .filter(Double::isFinite)
                .min(Comparator.comparingDouble(ratio -> Math.abs(Math.log(ratio / assumed))))
                .map(OptionalDouble::of)
                .orElse(OptionalDouble.empty());
    }

    /** An unbounded limit counts as this far from 0, which puts its crossing close to the neighbour that has a bound. */
    private static double bounded(double limit) {
        return Math.max(-5, Math.min(5, limit));
    }

    private static double crossing(double from, double atFrom, double to, double atTo) {
        return atFrom > 0 == atTo > 0
                ? Double.NaN
                : from * Math.pow(to / from, bounded(atFrom) / (bounded(atFrom) - bounded(atTo)));
    }

    private static Estimate corrected(Estimate run, Estimate briefAsGiven, Estimate full) {
        ToDoubleFunction<ToDoubleFunction<Estimate>> moved = part -> {
            double error = part.applyAsDouble(briefAsGiven) - part.applyAsDouble(full);
            return part.applyAsDouble(run) - (Double.isFinite(error) ? error : 0);
        };
        double centre = moved.applyAsDouble(Estimate::logHazardRatio);
        return new Estimate(
                centre,
                run.standardError(),
                Math.min(centre, moved.applyAsDouble(Estimate::logLower)),
                Math.max(centre, moved.applyAsDouble(Estimate::logUpper)),
                Double.NaN);
    }
}
