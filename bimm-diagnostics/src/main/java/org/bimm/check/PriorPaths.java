package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Times;
import org.bimm.trial.Covariate;
import org.bimm.trial.Visits;

/**
 * A number, a flag and a category that change after progression, under parameters drawn from the prior of their paths. It shares no code
 * with the model that it tests. Its regressors are the switch, the log of the time of progression, the covariates, and its own columns.
 */
final class PriorPaths {
    /** The number, the flag, and the indicators of the category's second and third levels. */
    static final int COLUMNS = 4;

    /** Gaps between measurements, in usual gaps. Their median is nearly always 1. */
    private static final double[] GAPS = {0.5, 1, 1, 1, 2};

    private static final int GAPS_PER_SPAN = 4;
    private static final double JUMPS_PER_SPAN = 2;

    // The prior's tails give paths that explode, or flicker without end. Such a trial is given up.
    private static final double LARGEST_NUMBER = 10;
    private static final int MOST_VISITS = 200;

    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;
    private final double usualGap;
    private final int number;
    private final PriorNumber changes;
    private final List<PriorJumps> destinations = new ArrayList<>();

    private final List<String> ids = new ArrayList<>();
    private final List<Double> starts = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();
    private boolean abandoned;

    /** Takes the number of covariates, and the prior's mean time. */
    PriorPaths(int covariates, double span, UniformRandomProvider random) {
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
        usualGap = span / GAPS_PER_SPAN;
        number = 2 + covariates;
        changes = new PriorNumber(number + COLUMNS, random);
        List<double[]> typical = IntStream.range(0, 100)
                .mapToObj(i -> {
                    double[] x = atEntry(normal.samples(covariates).toArray());
                    x[0] = i % 2;
                    x[1] = Math.log(span * exponential.sample() / 2);
                    return x;
                })
                .toList();
        // In the order of the model's own parameters: the flag's levels, and then the category's first, third and
        // second.
        for (double[] level : new double[][] {{0}, {1}, {0, 0}, {0, 1}, {1, 0}}) {
            destinations.add(new PriorJumps(number + level.length, level, JUMPS_PER_SPAN / span, typical, random));
        }
    }

    /** Returns visits for these patients in which every column varies, but nobody's changes. */
    static Visits unchanging(List<String> ids) {
        return visits(
                ids,
                new double[ids.size()],
                IntStream.range(0, ids.size())
                        .mapToObj(i -> new double[] {i, i % 2, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0})
                        .toList());
    }

    /** Records a patient's first visit, and returns their regressors. */
    double[] enter(String id, double[] covariates) {
        double[] x = atEntry(covariates);
        record(id, 0, x);
        return x;
    }

    /** One patient's hazards of death after progression, with the effects of all but this class's columns. */
    record Death(PiecewiseHazard unswitched, PiecewiseHazard switched, double risk, List<Double> effects) {}

    /**
     * Follows the patient who entered last, from their progression up to a time after it, and returns the time from progression to their
     * death; +∞ if they outlive that. They switch after the wait.
     */
    double follow(String id, double[] x, double progression, double wait, double end, Death death) {
        x[1] = Math.log(progression);
        double time = 0;
        double measured = 0;
        double gap = nextGap();
        for (int visits = 0; !abandoned; visits++) {
            PiecewiseHazard hazard = x[0] == 1 ? death.switched() : death.unswitched();
            double risk = death.risk()
                    * Math.exp(IntStream.range(0, COLUMNS)
                            .mapToDouble(j -> death.effects().get(j) * x[number + j])
                            .sum());
            double dies = hazard.inverseCumulative(hazard.cumulative(time) + exponential.sample() / risk);
            double due = measured + gap * usualGap;
            double next = Math.min(Math.min(dies, end), Math.min(due, x[0] == 1 ? end : wait));
            PriorJumps jump = null;
            for (PriorJumps each : destinations) {
                double jumps = time + exponential.sample() / each.rate(x);
                if (jumps < next) {
                    next = jumps;
                    jump = each;
                }
            }
            for (PriorJumps each : destinations) {
                each.expose(x, time, next);
            }
            abandoned = !Times.before(progression + time, progression + next) || visits == MOST_VISITS;
            time = next;
            if (time == dies || time == end) {
                return time == dies ? dies : Double.POSITIVE_INFINITY;
            } else if (jump != null) {
                jump.make(x);
            } else if (time == due) {
                // The model leaves out a first change, whose gap it cannot know, so that one owes nothing to the
                // parameters.
                x[number] += measured == 0
                        ? normal.sample() / 4
                        : changes.draw(x, gap, Math.max(0, Math.min(1, (time - wait) / (gap * usualGap))));
                abandoned |= Math.abs(x[number]) > LARGEST_NUMBER;
                measured = time;
                gap = nextGap();
            } else {
                x[0] = 1;
                continue;
            }
            record(id, progression + time, x);
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Returns whether the data so far can be modelled as they were drawn. This depends on the data alone, so it biases no rank. */
    boolean areUsable() {
        return !abandoned
                && changes.haveMedianGapOfOne()
                && destinations.stream().allMatch(PriorJumps::happened);
    }

    Visits visits() {
        return visits(ids, starts.stream().mapToDouble(Double::doubleValue).toArray(), values);
    }

    /** Returns the parameters, in the model's order. */
    double[] truth() {
        return DoubleStream.concat(changes.truth(), destinations.stream().flatMapToDouble(PriorJumps::truth))
                .toArray();
    }

    /** Returns the log-likelihood of the paths under parameters in that order. */
    double logLikelihood(IntToDoubleFunction parameter) {
        int size = number + COLUMNS;
        double sum = changes.logLikelihood(
                IntStream.range(0, size + 2).mapToDouble(parameter).toArray());
        for (int d = 0, at = size + 2; d < destinations.size(); d++, at += size + 1) {
            sum += destinations
                    .get(d)
                    .logLikelihood(IntStream.range(at, at + size)
                            .mapToDouble(parameter)
                            .toArray());
        }
        return sum;
    }

    private double[] atEntry(double[] covariates) {
        double[] x = new double[number + COLUMNS];
        System.arraycopy(covariates, 0, x, 2, covariates.length);
        int category = random.nextInt(3);
        x[number] = normal.sample() / 2;
        x[number + 1] = random.nextInt(2);
        x[number + 2] = category == 1 ? 1 : 0;
        x[number + 3] = category == 2 ? 1 : 0;
        return x;
    }

    private double nextGap() {
        return GAPS[random.nextInt(GAPS.length)];
    }

    private void record(String id, double start, double[] x) {
        ids.add(id);
        starts.add(start);
        values.add(Arrays.copyOfRange(x, number, number + COLUMNS));
    }

    private static Visits visits(List<String> ids, double[] starts, List<double[]> values) {
        return Visits.of(
                ids,
                starts,
                List.of(
                        Covariate.numeric(
                                "number",
                                values.stream().mapToDouble(row -> row[0]).toArray()),
                        Covariate.numeric(
                                "flag",
                                values.stream().mapToDouble(row -> row[1]).toArray()),
                        Covariate.categorical(
                                        "category",
                                        values.stream()
                                                .map(row -> row[2] == 1 ? "b" : row[3] == 1 ? "c" : "a")
                                                .toList())
                                .withReference("a")));
    }
}
