package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.shared.ConfounderProcess.Forecast;
import org.bimm.sampler.internal.posterior.shared.ConfounderProcess.Stretch;
import org.bimm.sampler.internal.posterior.shared.PathCheck.Order;

/**
 * Makes a {@link PathCheck}. Each draw predicts and replicates every unswitched change, given the observed past. The excess over what it
 * expects is cumulated along each {@link Order}, and the discrepancy is the largest such sum.
 */
final class OneStepAhead {
    private static final int REPLICATES = 400;
    private static final int GROUPS = 10;

    private final RiskRows rows;
    private final ConfounderProcess process;
    private final List<Stretch> stretches;
    private final List<Sums> sums;

    OneStepAhead(RiskRows rows, ConfounderProcess process, List<Track> tracks) {
        this.rows = rows;
        this.process = process;
        double[] cuts = Times.thinned(
                Times.distinct(IntStream.range(0, rows.size())
                        .filter(row -> rows.switched[row] == 0)
                        .mapToDouble(row -> rows.stop[row])
                        .sorted()
                        .toArray()),
                GROUPS);
        stretches = process.unswitched(cuts);
        sums = tracks.stream()
                .flatMap(track -> Arrays.stream(Order.values()).map(order -> new Sums(track, order, cuts)))
                .toList();
    }

    /** Takes the draws, and where in a state the process's parameters start. */
    PathCheck run(String name, HazardDraws draws, int first, UniformRandomProvider random) {
        if (stretches.isEmpty()) {
            return new PathCheck(name, 0, Double.NaN, Order.TIME, List.of());
        }
        double[] state = new double[draws.model().variables().size()];
        for (int k = 0; k < REPLICATES; k++) {
            draws.state((int) ((long) k * draws.size() / REPLICATES), state);
            Forecast forecast = process.forecast(stretches, state, first, random);
            for (Sums each : sums) {
                each.add(k, forecast);
            }
        }
        List<Strays> strays = sums.stream().map(Sums::strays).toList();
        double p = IntStream.range(0, REPLICATES)
                .map(k -> strays.stream()
                                        .mapToDouble(each -> each.replicated[k])
                                        .max()
                                        .orElseThrow()
                                >= strays.stream()
                                        .mapToDouble(each -> each.observed[k])
                                        .max()
                                        .orElseThrow()
                        ? 1
                        : 0)
                .average()
                .orElseThrow();
        Order shown = p < PathCheck.MISFIT
                ? strays.stream()
                        .max(Comparator.comparingDouble(each -> Stats.mean(each.observed)))
                        .orElseThrow()
                        .order
                : Order.TIME;
        long changes = stretches.stream()
                .filter(stretch ->
                        sums.stream().anyMatch(each -> change(each.track, stretch.row(), stretch.after()) != 0))
                .count();
        return new PathCheck(
                name,
                (int) changes,
                p,
                shown,
                sums.stream()
                        .filter(each -> each.order == shown)
                        .map(Sums::band)
                        .toList());
    }

    private double change(Track track, int row, int after) {
        return value(track, after) - value(track, row);
    }

    private double value(Track track, int row) {
        double value = track.at(rows.regressors(row));
        return track.isShare ? Math.rint(value) : value;
    }

    /** Returns the patient's last change up to this row; 0 if there was none. */
    private double lastChange(Track track, int row) {
        for (int later = row; later > 0 && rows.continuesAfter(later - 1); later--) {
            double change = change(track, later - 1, later);
            if (change != 0) {
                // As a float, so that changes which differ only by the rounding of their standardisation are tied.
                return (float) change;
            }
        }
        return 0;
    }

    /** By draw, how far the observed and the replicated sums stray from those expected along one order, in standard deviations. */
    private static final class Strays {
        final Order order;
        final double[] observed = new double[REPLICATES];
        final double[] replicated = new double[REPLICATES];

        Strays(Order order) {
            this.order = order;
        }
    }

    /** One track's changes, cumulated over groups of stretches in one order. */
    private final class Sums {
        final Track track;
        final Order order;

        /** The largest key in each group. */
        private final double[] edges;

        private final int[] group;
        private final double[] observed;
        private final double[][] expected = new double[REPLICATES][];
        private final double[][] replicated = new double[REPLICATES][];

        Sums(Track track, Order order, double[] cuts) {
            this.track = track;
            this.order = order;
            double[] keys = stretches.stream()
                    .mapToDouble(stretch -> switch (order) {
                        case TIME -> cuts[Math.min(cuts.length - 1, Times.countBefore(cuts, stretch.to()))];
                        case VALUE -> value(track, stretch.row());
                        case LAST_CHANGE -> lastChange(track, stretch.row());
                    })
                    .toArray();
            edges = Times.thinned(Arrays.stream(keys).sorted().distinct().toArray(), GROUPS);
            group = Arrays.stream(keys)
                    .mapToInt(key -> (int)
                            Arrays.stream(edges).filter(edge -> edge < key).count())
                    .toArray();
            observed = cumulated(
                    i -> change(track, stretches.get(i).row(), stretches.get(i).after()));
        }

        void add(int draw, Forecast forecast) {
            expected[draw] = cumulated(forecast.expected());
            replicated[draw] = cumulated(forecast.replicated());
        }

        /** One is added to the variance, so that a category which few enter or leave does not drown the others. */
        Strays strays() {
            int last = edges.length - 1;
            double sd = Math.sqrt(1
                    + Stats.variance(IntStream.range(0, REPLICATES)
                            .mapToDouble(k -> replicated[k][last] - expected[k][last])
                            .toArray()));
            Strays strays = new Strays(order);
            for (int k = 0; k < REPLICATES; k++) {
                for (int g = 0; g <= last; g++) {
                    strays.observed[k] = Math.max(strays.observed[k], Math.abs(observed[g] - expected[k][g]) / sd);
                    strays.replicated[k] =
                            Math.max(strays.replicated[k], Math.abs(replicated[k][g] - expected[k][g]) / sd);
                }
            }
            return strays;
        }

        /** Returns the observed and replicated sums, less the posterior mean of those expected. */
        PathBand band() {
            double[] mean = IntStream.range(0, edges.length)
                    .mapToDouble(g -> Arrays.stream(expected)
                            .mapToDouble(draw -> draw[g])
                            .average()
                            .orElseThrow())
                    .toArray();
            return PathBand.of(
                    track,
                    edges,
                    less(observed, mean),
                    Arrays.stream(replicated).map(draw -> less(draw, mean)).toArray(double[][]::new));
        }

        private double[] cumulated(double[][] columns) {
            double[][] own = Arrays.stream(columns)
                    .map(column -> cumulated(i -> column[i]))
                    .toArray(double[][]::new);
            return IntStream.range(0, edges.length)
                    .mapToDouble(g -> track.change(j -> own[j][g]))
                    .toArray();
        }

        private double[] cumulated(IntToDoubleFunction change) {
            double[] total = new double[edges.length];
            for (int i = 0; i < group.length; i++) {
                total[group[i]] += change.applyAsDouble(i);
            }
            for (int g = 1; g < total.length; g++) {
                total[g] += total[g - 1];
            }
            return total;
        }
    }

    private static double[] less(double[] values, double[] others) {
        return IntStream.range(0, values.length)
                .mapToDouble(g -> values[g] - others[g])
                .toArray();
    }
}
