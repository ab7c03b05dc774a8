package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaVariates;
import org.bimm.model.internal.Acceptance;
import org.bimm.sampler.internal.posterior.LaplaceProposal;
import org.bimm.survival.internal.Likelihood;

/**
 * A flag, a category, or a number with few values. Each level that patients were seen to jump to has its own model of {@link Jumps}, so a
 * flag that never clears stays set. Its coefficients have standard normal priors. Its baseline is multiplied by a Gamma(n, n) factor, for
 * the sampling error of n jumps.
 */
final class JumpProcess implements ConfounderProcess {
    private final RiskRows rows;
    private final RiskRows.Confounder confounder;
    private final List<Jumps> destinations = new ArrayList<>();
    private final int coefficients;

    JumpProcess(RiskRows rows, RiskRows.Confounder confounder) {
        this.rows = rows;
        this.confounder = confounder;
        coefficients = 1 + rows.columns.size();
        int[] changed = rows.changesOf(confounder.first(), confounder.columns());
        Set<double[]> levels = new TreeSet<>(Arrays::compare);
        Arrays.stream(changed).forEach(row -> levels.add(levelOf(row)));
        for (double[] level : levels) {
            int[] atRisk = IntStream.range(0, rows.size())
                    .filter(row -> !Arrays.equals(levelOf(row), level))
                    .toArray();
            boolean[] jumped = new boolean[atRisk.length];
            for (int i = 0; i < atRisk.length; i++) {
                jumped[i] = rows.continuesAfter(atRisk[i]) && Arrays.equals(levelOf(atRisk[i] + 1), level);
            }
            destinations.add(new Jumps(rows, level, atRisk, jumped));
        }
    }

    @Override
    public List<String> parameters() {
        return IntStream.rangeClosed(1, destinations.size())
                .boxed()
                .flatMap(number -> Stream.of(Stream.of("switch"), rows.names.stream(), Stream.of("baseline_factor"))
                        .flatMap(names -> names)
                        .map(name -> "path_" + confounder.name() + "_jump" + number + "[" + name + "]"))
                .toList();
    }

    @Override
    public Step sampler(UniformRandomProvider random) {
        Acceptance acceptance = new Acceptance();
        GammaVariates gamma = new GammaVariates(random);
        List<Chain> chains =
                destinations.stream().map(jumps -> new Chain(jumps, random)).toList();
        return new Step() {
            @Override
            public void update(double[] state, int first) {
                int at = first;
                for (Chain chain : chains) {
                    acceptance.count(chain.step());
                    System.arraycopy(chain.current, 0, state, at, coefficients);
                    state[at + coefficients] = gamma.next(chain.jumps, chain.jumps);
                    at += coefficients + 1;
                }
            }

            @Override
            public Optional<Acceptance> acceptance() {
                return Optional.of(acceptance);
            }
        };
    }

    @Override
    public Dynamics under(double[] state, int first) {
        double[][] beta = new double[destinations.size()][];
        double[][] cumulative = new double[beta.length][];
        double[] factor = new double[beta.length];
        for (int d = 0, at = first; d < beta.length; d++, at += coefficients + 1) {
            beta[d] = Arrays.copyOfRange(state, at, at + coefficients);
            factor[d] = state[at + coefficients];
            cumulative[d] = destinations.get(d).cumulativeHazard(beta[d]);
        }
        return new Dynamics() {
            private int next;

            @Override
            public double nextChange(Course course) {
                double soonest = Double.POSITIVE_INFINITY;
                double leastShare = Double.POSITIVE_INFINITY;
                for (int d = 0; d < beta.length; d++) {
                    double amount = -Math.log1p(-course.random.nextDouble()) / (factor[d] * risk(beta[d], course));
                    double time = isAt(destinations.get(d).level, course)
                            ? Double.POSITIVE_INFINITY
                            : destinations.get(d).reach(cumulative[d], course.time, amount);
                    // Jumps to two levels at one visit are decided by chance.
                    double share = course.random.nextDouble();
                    if (time < soonest || (time == soonest && share < leastShare)) {
                        soonest = time;
                        leastShare = share;
                        next = d;
                    }
                }
                return soonest;
            }

            @Override
            public void change(Course course) {
                System.arraycopy(destinations.get(next).level, 0, course.now, confounder.first(), confounder.columns());
            }
        };
    }

    private static double risk(double[] beta, Course course) {
        double predictor = course.time >= course.switchTime ? beta[0] : 0;
        for (int j = 0; j < course.now.length; j++) {
            predictor += beta[1 + j] * course.now[j];
        }
        return Math.exp(predictor);
    }

    private boolean isAt(double[] level, Course course) {
        return Arrays.equals(level, 0, level.length, course.now, confounder.first(), confounder.first() + level.length);
    }

    private double[] levelOf(int row) {
        return Arrays.copyOfRange(rows.regressors(row), confounder.first(), confounder.first() + confounder.columns());
    }

    /** An independence Metropolis sampler of one model's coefficients. Its first proposal is always taken. */
    private final class Chain {
        final double[] current = new double[coefficients];
        final int jumps;

        private final double[] proposal = new double[coefficients];
        private final double[] score = new double[coefficients];
        private final double[] information = new double[coefficients * coefficients];
        private final Likelihood posterior;
        private final LaplaceProposal proposals;
        private final UniformRandomProvider random;

        /** The current coefficients' log posterior, less their log proposal density. */
        private double weight = Double.NEGATIVE_INFINITY;

        Chain(Jumps model, UniformRandomProvider random) {
            this.random = random;
            jumps = model.count();
            posterior = CoefficientMode.posterior(model.likelihood());
            proposals = new LaplaceProposal(model.mode, 0, random);
        }

        boolean step() {
            proposals.draw(proposal);
            double proposed = posterior.evaluate(proposal, score, information) - proposals.logDensity(proposal);
            boolean accepted = Double.isFinite(proposed) && Math.log(random.nextDouble()) < proposed - weight;
            if (accepted) {
                weight = proposed;
                System.arraycopy(proposal, 0, current, 0, current.length);
            }
            return accepted;
        }
    }
}
