package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.model.GammaVariates;
import org.bimm.model.internal.Acceptance;
import org.bimm.sampler.internal.posterior.LaplaceProposal;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;
import org.jspecify.annotations.Nullable;

/**
 * A number that is measured at visits. Over a gap of g median gaps it changes by Normal(g·(β₀ + β₁·s + x·β) + c·δ, g·σ²), where s is the
 * share of the gap spent switched, x holds the regressors before the visit, and δ the changes of earlier confounders at the same visit.
 * The prior is conjugate: each coefficient is Normal(0, σ²), and σ² is inverse Gamma(1, 0.01). A visit that repeats a value is not counted.
 */
final class NormalProcess implements ConfounderProcess {
    /** With fewer changes than this that follow another, the gaps and the drift cannot be learnt. */
    static final int FEWEST_CHANGES = 20;

    private static final double PRIOR_SHAPE = 1;
    private static final double PRIOR_SCALE = 0.01;

    private final RiskRows rows;
    final int column;

    /** The columns of the numbers that are drawn before this one. */
    private final int[] earlier;

    /** By patient, the times at which the value changed. */
    final double[][] visits;

    /** The gaps between changes that were spent wholly unswitched. */
    private final List<Stretch> unswitched = new ArrayList<>();

    final double usualGap;
    private final int changes;
    // The regressors and the changes, each divided by the root of its gap.
    private final double[][] x;
    private final double[] y;
    private final Newton posterior;

    // A drawn value stays within the observed range, widened by a half at each end.
    private final double lowest;
    private final double highest;

    NormalProcess(RiskRows rows, int column, int[] earlier, int patients) {
        this.rows = rows;
        this.column = column;
        this.earlier = earlier;
        double[] values = rows.columns.get(column);
        int[] changed = rows.changesOf(column, 1);
        int[] later = laterChanges(rows, changed);
        visits = visitTimes(changed, patients);
        double[] gaps = new double[later.length];
        Arrays.setAll(gaps, i -> rows.start[changed[later[i]]] - rows.start[changed[later[i] - 1]]);
        usualGap = Stats.quantile(Stats.sorted(gaps), 0.5);
        changes = later.length;
        x = new double[2 + rows.columns.size() + earlier.length][changes];
        y = new double[changes];
        IntStream.range(0, changes).forEach(i -> addChange(i, changed[later[i] - 1], changed[later[i]]));
        posterior = ridge(x, y);
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        lowest = range.getMin() - (range.getMax() - range.getMin()) / 2;
        highest = range.getMax() + (range.getMax() - range.getMin()) / 2;
    }

    private double[][] visitTimes(int[] changed, int patients) {
        double[][] times = new double[patients][0];
        for (int from = 0, to = 0; from < changed.length; from = to) {
            int patient = rows.patient[changed[from]];
            while (to < changed.length && rows.patient[changed[to]] == patient) {
                to++;
            }
            times[patient] = new double[to - from];
            for (int k = from; k < to; k++) {
                times[patient][k - from] = rows.start[changed[k]];
            }
        }
        return times;
    }

    /** Enters the change at a row's start into the regression, given the row of the change before it. */
    private void addChange(int i, int previous, int row) {
        double gap = rows.start[row] - rows.start[previous];
        double switched = 0;
        for (int r = previous; r < row; r++) {
            switched += rows.switched[r] * (rows.stop[r] - rows.start[r]);
        }
        double[] before = rows.regressors(row - 1);
        double[] now = rows.regressors(row);
        double root = Math.sqrt(gap / usualGap);
        for (int j = 0; j < x.length; j++) {
            x[j][i] = regressor(j, gap, switched / gap, before, now) / root;
        }
        y[i] = (now[column] - before[column]) / root;
        if (switched == 0) {
            unswitched.add(new Stretch(row - 1, row, rows.start[previous], rows.start[row]));
        }
    }

    /** Returns the places, among these rows of changes, of those that follow another of the same patient. Only they have a known gap. */
    static int[] laterChanges(RiskRows rows, int[] changed) {
        return IntStream.range(1, changed.length)
                .filter(k -> rows.patient[changed[k]] == rows.patient[changed[k - 1]])
                .toArray();
    }

    @Override
    public List<String> parameters() {
        String own = "path_" + rows.names.get(column);
        return Stream.of(
                        Stream.of("drift", "switch"),
                        rows.names.stream(),
                        Arrays.stream(earlier).mapToObj(other -> "change_of_" + rows.names.get(other)),
                        Stream.of("sd"))
                .flatMap(names -> names)
                .map(name -> own + "[" + name + "]")
                .toList();
    }

    @Override
    public Step sampler(UniformRandomProvider random) {
        GammaVariates gamma = new GammaVariates(random);
        LaplaceProposal normal = new LaplaceProposal(posterior, 0, random);
        double[] coefficients = new double[coefficients()];
        return new Step() {
            @Override
            public void update(double[] state, int first) {
                double sd =
                        1 / Math.sqrt(gamma.next(PRIOR_SHAPE + changes / 2.0, PRIOR_SCALE - posterior.logLikelihood()));
                normal.drawNormal(coefficients, sd);
                System.arraycopy(coefficients, 0, state, first, coefficients.length);
                state[first + coefficients.length] = sd;
            }

            @Override
            public Optional<Acceptance> acceptance() {
                return Optional.empty();
            }
        };
    }

    /** The variance is taken on the log scale. */
    @Override
    public double logPrior(double[] state, int first) {
        double[] coefficients = Arrays.copyOfRange(state, first, first + coefficients());
        double variance = Math.pow(sd(state, first, usualGap), 2);
        return -(PRIOR_SHAPE + coefficients.length / 2.0) * Math.log(variance)
                - (PRIOR_SCALE + Columns.dot(coefficients, coefficients) / 2) / variance;
    }

    @Override
    public double logLikelihood(double[] state, int first) {
        double[] residual = new double[changes];
        Columns.predict(Arrays.copyOfRange(state, first, first + coefficients()), x, residual);
        Arrays.setAll(residual, i -> y[i] - residual[i]);
        double sd = sd(state, first, usualGap);
        return -changes * Math.log(sd) - Columns.dot(residual, residual) / (2 * sd * sd);
    }

    @Override
    public Dynamics under(double[] state, int first) {
        return new Walk(state, first);
    }

    @Override
    public List<Stretch> unswitched(double[] cuts) {
        return unswitched;
    }

    @Override
    public Forecast forecast(List<Stretch> stretches, double[] state, int first, UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        Forecast forecast = new Forecast(1, stretches.size());
        for (int i = 0; i < stretches.size(); i++) {
            Stretch stretch = stretches.get(i);
            double gap = stretch.to() - stretch.from();
            double mean =
                    meanChange(state, first, gap, 0, rows.regressors(stretch.row()), rows.regressors(stretch.after()));
            forecast.expected()[0][i] = mean;
            forecast.replicated()[0][i] = mean + sd(state, first, gap) * normal.sample();
        }
        return forecast;
    }

    /** The patient keeps their own visits, and then has one at the usual gap. */
    private final class Walk implements Dynamics {
        private final double[] state;
        private final int first;

        // The visit that was last foreseen: its course, its place among the patient's own visits, and its time.
        private @Nullable Course followed;
        private int visit;
        private double due;

        Walk(double[] state, int first) {
            this.state = state;
            this.first = first;
        }

        @Override
        public double nextChange(Course course) {
            double[] own = visits[course.patient];
            if (course != followed) {
                followed = course;
                visit = 0;
                due = own.length > 0 ? own[0] : usualGap;
            }
            while (!Times.before(course.time, due)) {
                visit++;
                due = visit < own.length ? own[visit] : due + usualGap;
            }
            return due;
        }

        @Override
        public void change(Course course) {
            double[] own = visits[course.patient];
            double gap = visit > 0 && visit < own.length ? own[visit] - own[visit - 1] : usualGap;
            double since = course.time - course.switchTime;
            double switched = since <= 0 ? 0 : since >= gap ? 1 : since / gap;
            double value = course.before[column]
                    + meanChange(state, first, gap, switched, course.before, course.now)
                    + sd(state, first, gap) * course.normal.sample();
            course.now[column] = bounded(value);
        }
    }

    /** Returns the nearest value to this one that a drawn path may take. */
    double bounded(double value) {
        return value < lowest ? lowest : value > highest ? highest : value;
    }

    private double meanChange(double[] state, int first, double gap, double switched, double[] before, double[] now) {
        double drift = state[first] + state[first + 1] * switched;
        for (int j = 0; j < before.length; j++) {
            drift += state[first + 2 + j] * before[j];
        }
        double mean = gap / usualGap * drift;
        for (int k = 0; k < earlier.length; k++) {
            mean += state[first + 2 + before.length + k] * (now[earlier[k]] - before[earlier[k]]);
        }
        return mean;
    }

    private double sd(double[] state, int first, double gap) {
        return state[first + coefficients()] * Math.sqrt(gap / usualGap);
    }

    private int coefficients() {
        return 2 + rows.columns.size() + earlier.length;
    }

    private double regressor(int j, double gap, double switched, double[] before, double[] now) {
        if (j < 2 + before.length) {
            return gap / usualGap * (j == 0 ? 1 : j == 1 ? switched : before[j - 2]);
        }
        int other = earlier[j - 2 - before.length];
        return now[other] - before[other];
    }

    /** Maximises minus half of the residual sum of squares plus the squared coefficients. */
    private static Newton ridge(double[][] x, double[] y) {
        double[] ones = new double[y.length];
        Arrays.fill(ones, 1);
        double[] residual = new double[y.length];
        return CoefficientMode.of(new Likelihood() {
            @Override
            public int dimension() {
                return x.length;
            }

            @Override
            public double evaluate(double[] coefficients, double[] score, double[] information) {
                Columns.predict(coefficients, x, residual);
                Arrays.setAll(residual, i -> y[i] - residual[i]);
                Columns.score(residual, x, score);
                Arrays.fill(information, 0);
                Columns.addGram(information, ones, x, y.length);
                return -Columns.dot(residual, residual) / 2;
            }
        });
    }
}
