package org.bimm.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.internal.Maps;
import org.bimm.internal.Reasons;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/** The percentile bootstrap within arms, for any method. Each resample has its own stream, so threads change nothing. */
final class Bootstrap {
    private static final double MOST_FAILED = 0.5;

    /** Log hazard ratios that are no further apart than this differ only by the solvers' error. */
    private static final double ROUNDING = 1e-7;

    /** The curves' bands come from at most this many resamples. */
    private static final int MOST_CURVES = 500;

    private Bootstrap() {}

    /** Returns the estimate with the resamples' percentile interval, and their standard deviation as its error. It attaches their curves. */
    static Estimate interval(
            Estimator method, Trial trial, Settings settings, int resamples, Estimate own, Result.Builder result) {
        double[] estimates = new double[resamples];
        @Nullable String[] reasons = new String[resamples];
        double[] grid = SurvivalDraws.grid(trial, settings);
        SurvivalDraws.@Nullable Draw[] curves =
                new SurvivalDraws.Draw[needsCurves(result) ? Math.min(MOST_CURVES, resamples) : 0];
        long seed = settings.get(Settings.SEED);
        Settings serial = settings.withExecution(Execution.serial());
        settings.execution().run("Bootstrap of " + method.name(), resamples, () -> i -> {
            try {
                UniformRandomProvider random = Streams.of(seed, "resample", i);
                Trial resample = trial.resample(random);
                Estimation.requireEvents(resample);
                Settings seeded = serial.with(Settings.SEED, random.nextLong());
                if (i < curves.length) {
                    Result.Builder found = Result.builder();
                    estimates[i] = method.computeResample(resample, seeded, found);
                    curves[i] = found.attachment(AdjustedSurvival.class)
                            .map(survival -> SurvivalDraws.Draw.of(survival, grid))
                            .orElse(null);
                } else {
                    estimates[i] = method.computeResample(resample, seeded);
                }
            } catch (NotEstimableException e) {
                estimates[i] = Double.NaN;
                reasons[i] = e.reason();
            } catch (InvalidInputException e) {
                // The trial itself was accepted, so this resample lacks something by chance.
                estimates[i] = Double.NaN;
                reasons[i] = Reasons.ofTrial(e)
                        .orElse("it was refused (" + e.problems().get(0) + ")");
            }
        });
        double[] kept =
                Arrays.stream(estimates).filter(Double::isFinite).sorted().toArray();
        int failed = resamples - kept.length;
        Map<String, Integer> counts =
                Reasons.count(Arrays.stream(reasons).filter(Objects::nonNull).toList());
        result.detail("bootstrap", Maps.ordered("resamples", resamples, "failed", failed, "reasons", counts));
        boolean usable = failed <= MOST_FAILED * resamples;
        if (failed > 0) {
            result.warn(failed + " of " + resamples + " bootstrap resamples gave no estimate"
                    + counts.keySet().stream()
                            .findFirst()
                            .map(reason -> ", most often because " + reason)
                            .orElse("")
                    + (usable ? ". The interval rests on the others." : ". That is too many for an interval."));
        }
        boolean varies = usable && kept[kept.length - 1] - kept[0] > ROUNDING;
        if (usable && !varies) {
            result.warn(
                    "Every bootstrap resample gave the same estimate, so the hazard ratio has no interval. That happens when a trial has very few distinct patients.");
        }
        if (!varies) {
            return Estimate.wald(own.logHazardRatio(), Double.NaN, settings.get(Settings.LEVEL));
        }
        List<SurvivalDraws.Draw> drawn =
                Arrays.stream(curves).filter(Objects::nonNull).toList();
        if (!drawn.isEmpty()) {
            result.attach(SurvivalDraws.class, () -> new SurvivalDraws(grid, drawn));
        }
        double tail = (1 - settings.get(Settings.LEVEL)) / 2;
        double error = Stats.sd(kept);
        return new Estimate(
                own.logHazardRatio(),
                error,
                Stats.quantile(kept, tail),
                Stats.quantile(kept, 1 - tail),
                pValue(kept, own.logHazardRatio() / error, tail));
    }

    /** Curves need resamples unless the method draws them itself, or Greenwood's formula is right for them. */
    private static boolean needsCurves(Result.Builder result) {
        return !result.has(SurvivalDraws.class)
                && result.attachment(AdjustedSurvival.class)
                        .filter(survival -> !survival.followsGreenwood())
                        .isPresent();
    }

    /**
     * Returns one minus the level at which the percentile interval just reaches 0, so that the two cannot disagree. Where
     * 0 is beyond all the resamples they say only that p is small, and the normal approximation says how small.
     */
    static double pValue(double[] sorted, double z, double tail) {
        int below = (int) Arrays.stream(sorted).filter(value -> value < 0).count();
        int above = (int) Arrays.stream(sorted).filter(value -> value > 0).count();
        int last = sorted.length - 1;
        if (below + above <= last) {
            return Math.min(1, 2.0 * (last - Math.max(below, above)) / last);
        }
        if (below == 0 || above == 0) {
            return Math.min(Stats.pValue(z), Math.min(tail, 1.0 / sorted.length));
        }
        double share = (below - 1 + sorted[below - 1] / (sorted[below - 1] - sorted[below])) / last;
        return 2 * Math.min(share, 1 - share);
    }
}
