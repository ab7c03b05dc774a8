package org.bimm.estimate;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.estimate.internal.SamplingError;
import org.bimm.internal.Streams;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * Joint draws of both arms' adjusted survival curves on one grid of times. They hold the trial's sampling error as well as the
 * uncertainty of the adjustment, so the quantiles of any function of them are an interval for it. Between the times of the grid
 * a draw is taken to be linear.
 */
public final class SurvivalDraws {
    /** How many draws the built-in methods make, unless they come from resamples. */
    public static final int COUNT = 1000;

    private static final int MOST_STEPS = 100;
    private static final double[] ROUND_STEPS = {1, 2, 2.5, 5, 10};

    private final double[] times;
    private final List<Draw> draws;

    /** One draw of both curves, as survival at each time of a grid. */
    public static final class Draw {
        private final double[] control;
        private final double[] experimental;

        /** Copies the values. */
        public Draw(double[] control, double[] experimental) {
            this.control = control.clone();
            this.experimental = experimental.clone();
        }

        static Draw of(AdjustedSurvival curves, double[] grid) {
            return new Draw(
                    Arrays.stream(grid).map(curves.control()::carriedFlat).toArray(),
                    Arrays.stream(grid).map(curves.experimental()::carriedFlat).toArray());
        }

        private double[] of(Arm arm) {
            return arm == Arm.CONTROL ? control : experimental;
        }
    }

    /**
     * Joins draws on a grid that rises from 0.
     *
     * @throws IllegalArgumentException if there are no draws, or one does not have a value for each time
     */
    public SurvivalDraws(double[] times, List<Draw> draws) {
        if (draws.isEmpty()
                || times.length < 2
                || times[0] != 0
                || IntStream.range(1, times.length).anyMatch(i -> !(times[i - 1] < times[i]))
                || draws.stream()
                        .anyMatch(draw ->
                                draw.control.length != times.length || draw.experimental.length != times.length)) {
            throw new IllegalArgumentException(
                    "Draws of survival need times that rise from 0, and at least one draw, with both arms' survival at each time.");
        }
        this.times = times.clone();
        this.draws = List.copyOf(draws);
    }

    /** Returns a trial's grid: 50 to 100 round steps from 0, the end of follow-up, and the {@link Settings#TIMES} before that. */
    public static double[] grid(Trial trial, Settings settings) {
        return grid(trial.patients().stream().mapToDouble(Patient::time).max().orElse(1), settings);
    }

    private static double[] grid(double end, Settings settings) {
        double last = end > 0 ? end : 1;
        int power = (int) Math.floor(Math.log10(last / MOST_STEPS));
        BigDecimal step = Arrays.stream(ROUND_STEPS)
                .mapToObj(round -> BigDecimal.valueOf(round).scaleByPowerOfTen(power))
                .filter(round -> round.doubleValue() * MOST_STEPS >= last)
                .findFirst()
                .orElse(BigDecimal.ONE.scaleByPowerOfTen(power + 1));
        return Stream.of(
                        IntStream.rangeClosed(0, MOST_STEPS)
                                .mapToObj(i ->
                                        step.multiply(BigDecimal.valueOf(i)).doubleValue()),
                        settings.get(Settings.TIMES).stream(),
                        settings.find(Settings.HORIZON).stream(),
                        Stream.of(last))
                .flatMap(some -> some)
                .mapToDouble(Double::doubleValue)
                .filter(time -> time <= last)
                .sorted()
                .distinct()
                .toArray();
    }

    /** Returns draws of two independent Kaplan-Meier curves, with Greenwood's variances. */
    static SurvivalDraws byGreenwood(KaplanMeier control, KaplanMeier experimental, Settings settings) {
        double[] grid = grid(Math.max(control.end(), experimental.end()), settings);
        UniformRandomProvider random = Streams.of(settings.get(Settings.SEED), "survival draws", 0);
        SamplingError ofControl = new SamplingError(control, grid, random);
        SamplingError ofExperimental = new SamplingError(experimental, grid, random);
        List<Draw> draws = new ArrayList<>();
        while (draws.size() < COUNT) {
            draws.add(new Draw(ofControl.draw(), ofExperimental.draw()));
        }
        return new SurvivalDraws(grid, draws);
    }

    /** Returns the number of draws. */
    public int size() {
        return draws.size();
    }

    /** Returns the times of the grid. */
    public double[] times() {
        return times.clone();
    }

    /** Returns each draw's survival at a time. Past the grid the curves are carried flat. */
    public double[] survival(Arm arm, double time) {
        int below = below(time);
        return each(arm, curve -> between(curve, below, time));
    }

    /** Returns each draw's mean survival up to a time. */
    public double[] restrictedMean(Arm arm, double time) {
        int below = below(time);
        return each(arm, curve -> {
            double area = (curve[below] + between(curve, below, time)) / 2 * (time - times[below]);
            for (int i = 0; i < below; i++) {
                area += (curve[i] + curve[i + 1]) / 2 * (times[i + 1] - times[i]);
            }
            return area;
        });
    }

    /** Returns each draw's median survival time, which is infinite if its curve does not reach one half. */
    public double[] median(Arm arm) {
        return each(arm, curve -> {
            for (int i = 0; i < times.length; i++) {
                if (curve[i] <= 0.5) {
                    return i == 0
                            ? 0
                            : times[i] - (times[i] - times[i - 1]) * (0.5 - curve[i]) / (curve[i - 1] - curve[i]);
                }
            }
            return Double.POSITIVE_INFINITY;
        });
    }

    private double[] each(Arm arm, ToDoubleFunction<double[]> measure) {
        double[] values = new double[size()];
        Arrays.setAll(values, k -> measure.applyAsDouble(draws.get(k).of(arm)));
        return values;
    }

    private int below(double time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    private double between(double[] curve, int below, double time) {
        return below == times.length - 1
                ? curve[below]
                : curve[below]
                        + (curve[below + 1] - curve[below]) * (time - times[below]) / (times[below + 1] - times[below]);
    }
}
