package org.bimm.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A product partition model (Barry and Hartigan 1992) for each hazard: every cut of a fine grid is a real one with the same
 * chance, and each run of cells between real cuts has one Gamma rate. The draws are exact. A forward pass sums over all
 * partitions of the first cells, and runs are then drawn from the last backwards.
 */
final class PartitionKernel implements Kernel {
    private static final double EXPECTED_CUTS = 3;

    private final HazardPrior prior;
    private final UniformRandomProvider random;
    private final GammaVariates gamma;
    private final int cells;
    private final double cutChance;
    private final Runs[] hazards;

    PartitionKernel(HazardPrior prior, UniformRandomProvider random) {
        this.prior = prior;
        this.random = random;
        gamma = new GammaVariates(random);
        cells = prior.pieces();
        cutChance = Math.min(0.5, EXPECTED_CUTS / cells);
        hazards = Arrays.stream(Transition.values()).map(Runs::new).toArray(Runs[]::new);
    }

    @Override
    public Optional<HazardPrior> prior() {
        return Optional.of(prior);
    }

    /** The chance of the partition, times the density of each run's log rate. */
    @Override
    public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        return Optional.of(state -> {
            int first = hazard.index(0, cells);
            double cuts = state[4 * cells + hazard.index(0, 1)] - 1;
            double sum = cuts * Math.log(cutChance) + (cells - 1 - cuts) * Math.log1p(-cutChance);
            for (int at = first; at < first + cells; at++) {
                sum += at == first || state[at] != state[at - 1]
                        ? prior.get(hazard).logDensityOfLog(state[at])
                        : 0;
            }
            return sum;
        });
    }

    @Override
    public void init(double[] state) {
        for (Runs hazard : hazards) {
            int first = hazard.transition.index(0, cells);
            int runs = 0;
            for (int j = 0; j < cells; j++) {
                boolean fresh = j == 0 || random.nextDouble() < cutChance;
                state[first + j] = fresh ? gamma.next(hazard.own.shape(), hazard.own.rate()) : state[first + j - 1];
                runs += fresh ? 1 : 0;
            }
            state[4 * cells + hazard.transition.index(0, 1)] = runs;
        }
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        for (Runs hazard : hazards) {
            hazard.take(data);
            hazard.draw(state);
        }
    }

    /** One hazard's posterior. It is worked out again only when its data change. */
    private final class Runs {
        final Transition transition;
        final GammaPrior own;

        // Totals of the cells before each boundary.
        private final double[] events = new double[cells + 1];
        private final double[] exposure = new double[cells + 1];

        /** By the boundary at which a run ends: the chances of each boundary at which it may start. */
        private final double[][] starts = new double[cells + 1][];

        private final double[] logEvidence = new double[cells + 1];
        private boolean known;

        Runs(Transition transition) {
            this.transition = transition;
            own = prior.get(transition);
            Arrays.setAll(starts, double[]::new);
        }

        void take(SufficientStatistics data) {
            for (int j = 0; j < cells; j++) {
                double d = events[j] + data.weightedEvents(transition, j);
                double e = exposure[j] + data.exposure(transition, j);
                known &= d == events[j + 1] && e == exposure[j + 1];
                events[j + 1] = d;
                exposure[j + 1] = e;
            }
            if (!known) {
                sumForwards();
                known = true;
            }
        }

        private void sumForwards() {
            double perRun = own.shape() * Math.log(own.rate())
                    - LogGamma.value(own.shape())
                    + Math.log(cutChance / (1 - cutChance));
            for (int end = 1; end <= cells; end++) {
                double[] chances = starts[end];
                double top = Double.NEGATIVE_INFINITY;
                for (int start = 0; start < end; start++) {
                    chances[start] = logEvidence[start]
                            + perRun
                            + LogGamma.value(shape(start, end))
                            - shape(start, end) * Math.log(rate(start, end));
                    top = Math.max(top, chances[start]);
                }
                double total = 0;
                for (int start = 0; start < end; start++) {
                    chances[start] = Math.exp(chances[start] - top);
                    total += chances[start];
                }
                for (int start = 0; start < end; start++) {
                    chances[start] /= total;
                }
                logEvidence[end] = top + Math.log(total);
            }
        }

        void draw(double[] state) {
            int first = transition.index(0, cells);
            int runs = 0;
            for (int end = cells; end > 0; runs++) {
                int start = end - 1;
                double left = random.nextDouble() - starts[end][start];
                while (left > 0 && start > 0) {
                    left -= starts[end][--start];
                }
                Arrays.fill(state, first + start, first + end, gamma.next(shape(start, end), rate(start, end)));
                end = start;
            }
            state[4 * cells + transition.index(0, 1)] = runs;
        }

        private double shape(int start, int end) {
            return own.shape() + (events[end] - events[start]);
        }

        private double rate(int start, int end) {
            return own.rate() + (exposure[end] - exposure[start]);
        }
    }
}
