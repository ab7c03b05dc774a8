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
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Times;
import org.bimm.model.GammaVariates;
import org.bimm.model.internal.Acceptance;
import org.bimm.survival.internal.Columns;

/**
 * A flag, a category, or a number with few values. Each level that patients were seen to jump to has its own model of {@link Jumps}, so a
 * flag that never clears stays set. Its coefficients have standard normal priors. Its baseline is multiplied by a Gamma(n, n) factor, for
 * the sampling error of n jumps. At any one time the levels are tried in order, as in a continuation-ratio model: a patient who jumps
 * to one is not at risk of the later ones.
 */
final class JumpProcess implements ConfounderProcess {
    /** A time that is multiplied by this is no longer tied with itself. */
    private static final double JUST_BEFORE = 1 - 10 * Times.TOLERANCE;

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
            double[] stop = new double[atRisk.length];
            for (int i = 0; i < atRisk.length; i++) {
                int row = atRisk[i];
                boolean moves = Arrays.binarySearch(changed, row + 1) >= 0;
                int order = moves ? Arrays.compare(levelOf(row + 1), level) : 1;
                jumped[i] = order == 0;
                stop[i] = order < 0 ? Math.max(rows.start[row], JUST_BEFORE * rows.stop[row]) : rows.stop[row];
            }
            destinations.add(new Jumps(rows, level, atRisk, stop, jumped));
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
        List<JumpChain> chains =
                destinations.stream().map(jumps -> new JumpChain(jumps, random)).toList();
        return new Step() {
            @Override
            public void update(double[] state, int first) {
                int at = first;
                for (JumpChain chain : chains) {
                    chain.step(acceptance);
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
    public double logPrior(double[] state, int first) {
        double sum = 0;
        for (int d = 0, at = first; d < destinations.size(); d++, at += coefficients + 1) {
            double[] beta = Arrays.copyOfRange(state, at, at + coefficients);
            sum -= Columns.dot(beta, beta) / 2;
        }
        return sum;
    }

    /** The baseline's factor stands for sampling error, so its density is part of the likelihood. */
    @Override
    public double logLikelihood(double[] state, int first) {
        double sum = 0;
        for (int d = 0, at = first; d < destinations.size(); d++, at += coefficients + 1) {
            Jumps jumps = destinations.get(d);
            double factor = state[at + coefficients];
            sum += jumps.logLikelihood(Arrays.copyOfRange(state, at, at + coefficients))
                    + jumps.count() * (Math.log(factor) - factor);
        }
        return sum;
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
                for (int d = 0; d < beta.length; d++) {
                    // Every level takes a random number, so that two courses with one seed stay in step.
                    double uniform = course.random.nextDouble();
                    if (!isAt(destinations.get(d).level, course)) {
                        double amount = -Math.log(1 - uniform) / (factor[d] * risk(beta[d], course));
                        double time = destinations.get(d).reach(cumulative[d], course.time, amount);
                        if (Times.before(time, soonest)) {
                            soonest = time;
                            next = d;
                        }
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

    @Override
    public List<Stretch> unswitched(double[] cuts) {
        List<Stretch> stretches = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            if (rows.switched[row] == 0) {
                double from = rows.start[row];
                for (double cut : cuts) {
                    if (Times.before(from, cut) && Times.before(cut, rows.stop[row])) {
                        stretches.add(new Stretch(row, row, from, cut));
                        from = cut;
                    }
                }
                stretches.add(new Stretch(row, rows.continuesAfter(row) ? row + 1 : row, from, rows.stop[row]));
            }
        }
        return stretches;
    }

    /** The replicated jumps are Poisson, given the time that patients were in fact at risk. */
    @Override
    public Forecast forecast(List<Stretch> stretches, double[] state, int first, UniformRandomProvider random) {
        ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
        Forecast forecast = new Forecast(confounder.columns(), stretches.size());
        double untilNext = exponential.sample();
        for (int d = 0, at = first; d < destinations.size(); d++, at += coefficients + 1) {
            Jumps jumps = destinations.get(d);
            double[] expected = jumps.expectedIn(
                    stretches, Arrays.copyOfRange(state, at, at + coefficients), state[at + coefficients]);
            for (int i = 0; i < expected.length; i++) {
                int replicated = 0;
                for (untilNext -= expected[i]; untilNext < 0; untilNext += exponential.sample()) {
                    replicated++;
                }
                for (int j = 0; j < confounder.columns(); j++) {
                    double change = jumps.level[j]
                            - rows.columns
                                    .get(confounder.first() + j)[
                                    stretches.get(i).row()];
                    forecast.expected()[j][i] += expected[i] * change;
                    forecast.replicated()[j][i] += replicated * change;
                }
            }
        }
        return forecast;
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
}
