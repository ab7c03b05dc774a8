package org.bimm.diagnostics;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.internal.ColumnNames;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * Tests whether two sets of draws are of one distribution, within their Monte Carlo error. It compares the mean, the SD, and the 5% and 95%
 * quantiles of each variable that both have.
 *
 * <p>Each test compares the mean of a function of the draws. Its variance is the pooled one, times the sum of the two inverse effective sample
 * sizes. For the mean and SD the draws are first clipped to their pooled 0.5% and 99.5% quantiles, so that the tests hold for heavy tails.
 * For a quantile the function is whether a draw is below the pooled quantile.
 */
public final class Agreement {
    /** The chance that draws of one distribution fail some test, by Bonferroni's bound. */
    public static final double FALSE_ALARM_RATE = 0.01;

    /** With a smaller bulk ESS than this, on either side, a variable cannot be said to agree. */
    public static final int FEWEST_EFFECTIVE_DRAWS = 100;

    /** These depend on how a program writes the density, so they differ between right samplers. */
    private static final Set<String> UNCOMPARED = Set.of("lp__", "lp", "deviance", "lprior", "log_lik");

    private static final double CLIPPED = 0.005;

    /** An effective sample size is itself estimated. Its error is about that of a variance with this many degrees of freedom per effective draw. */
    private static final double FREEDOM_PER_DRAW = 1.0 / 6;

    private static final double POWER = 0.8;

    private final Draws draws;
    private final Draws reference;
    private final Map<String, String> referenceNames;
    private final Convergence convergence;
    private final Convergence ofReference;
    private final List<Comparison> variables;

    /** What is compared. */
    public enum Summary {
        /** The mean. */
        MEAN("mean", "mean"),
        /** The standard deviation. */
        SD("sd", "SD"),
        /** The 5% quantile. */
        LOWER_TAIL("q5", "5% quantile"),
        /** The 95% quantile. */
        UPPER_TAIL("q95", "95% quantile");

        private final String key;
        private final String label;

        Summary(String key, String label) {
            this.key = key;
            this.label = label;
        }

        /** Returns its key in JSON. */
        public String key() {
            return key;
        }

        /** Returns its name in a sentence. */
        public String label() {
            return label;
        }
    }

    /** What the tests of a variable found. */
    public enum Outcome {
        /** No test found a difference, and there were enough draws to find one. */
        AGREES,
        /** Some test found a difference. */
        DIFFERS,
        /** The draws are not finite, or have too small an effective sample size. */
        UNDECIDED
    }

    /**
     * One test.
     *
     * @param summary what it compares
     * @param value that of the draws
     * @param reference that of the reference
     * @param z the difference in Monte Carlo errors, which is positive if the draws' is the larger
     * @param pValue its two-sided p-value
     */
    public record Test(Summary summary, double value, double reference, double z, double pValue) {}

    /**
     * The tests of one variable.
     *
     * @param name the variable
     * @param outcome what they found
     * @param tests one for each {@link Summary}, in its order
     * @param detectableShift the difference of the means, in SDs, that would be found four times in five
     */
    public record Comparison(String name, Outcome outcome, List<Test> tests, double detectableShift) {
        /** Returns the test of one summary. */
        public Test test(Summary summary) {
            return tests.stream()
                    .filter(test -> test.summary() == summary)
                    .findFirst()
                    .orElseThrow();
        }

        /** Returns the test with the smallest p-value. */
        public Test worst() {
            return tests.stream().min(Comparator.comparingDouble(Test::pValue)).orElseThrow();
        }
    }

    private Agreement(Draws draws, Draws reference, Map<String, String> referenceNames, Execution execution) {
        this.draws = draws;
        this.reference = reference;
        this.referenceNames = Collections.unmodifiableMap(referenceNames);
        List<String> names = draws.names();
        double level = FALSE_ALARM_RATE / (Summary.values().length * names.size());
        convergence = Convergence.of(draws, execution);
        List<Variable> own = convergence.variables();
        ofReference = Convergence.of(reference, execution);
        List<Variable> theirs = ofReference.variables();
        Comparison[] all = new Comparison[names.size()];
        execution.run("Comparing", all.length, () -> v -> all[v] = compare(own.get(v), theirs.get(v), level));
        variables = List.of(all);
    }

    /**
     * Compares the variables that both have, other than log densities such as {@code lp__}. Names need not be spelt alike: {@code a[1]} may be
     * {@code a.1}, or {@code a[0]} in an array that counts from 0, and {@code a[age]} may go by its place.
     *
     * @throws InvalidInputException if there are none
     */
    public static Agreement of(Draws draws, Draws reference, Execution execution) {
        Map<String, String> shared = ColumnNames.pair(draws.names(), reference.names());
        shared.keySet().removeAll(UNCOMPARED);
        if (shared.isEmpty()) {
            throw new InvalidInputException("The draws have the variables " + Text.list(draws.names())
                    + ", and the reference has " + Text.list(reference.names())
                    + ". No parameter is in both: give each the same name in both.");
        }
        Map<String, double[]> renamed = new LinkedHashMap<>();
        shared.forEach((name, theirs) -> renamed.put(name, reference.values(theirs)));
        return new Agreement(
                draws.select(List.copyOf(shared.keySet())), Draws.of(reference.chains(), renamed), shared, execution);
    }

    /** Returns the reference's own name for each variable that was compared. */
    public Map<String, String> referenceNames() {
        return referenceNames;
    }

    /** Returns the draws of the variables that were compared. */
    public Draws draws() {
        return draws;
    }

    /** Returns the reference's, under the same names. */
    public Draws reference() {
        return reference;
    }

    /** Returns the diagnostics of the variables that were compared. */
    public Convergence convergence() {
        return convergence;
    }

    /** Returns the diagnostics of the reference's variables that were compared. */
    public Convergence referenceConvergence() {
        return ofReference;
    }

    /** Returns the comparisons, in the order of the draws. */
    public List<Comparison> variables() {
        return variables;
    }

    /** Returns whether every variable agrees. */
    public boolean passed() {
        return with(Outcome.AGREES).size() == variables.size();
    }

    /** Returns the conclusion in a few sentences. */
    public String verdict() {
        List<Comparison> differing = with(Outcome.DIFFERS);
        if (!differing.isEmpty()) {
            Comparison worst = differing.stream()
                    .max(Comparator.comparingDouble(
                            each -> Math.abs(each.worst().z())))
                    .orElseThrow();
            return "The draws differ from the reference in " + differing.size() + " of "
                    + Text.count(variables.size(), "variable")
                    + ". The clearest difference is in the "
                    + worst.worst().summary().label() + " of " + worst.name() + ", which is "
                    + Text.brief(worst.worst().value()) + " against the reference's "
                    + Text.brief(worst.worst().reference()) + ".";
        }
        if (!passed()) {
            return "Agreement with the reference cannot be judged for "
                    + Text.list(with(Outcome.UNDECIDED).stream()
                            .map(Comparison::name)
                            .toList()) + ". Both sets of draws must be finite, and have a bulk ESS of at least "
                    + FEWEST_EFFECTIVE_DRAWS + ".";
        }
        return "The draws agree with the reference in "
                + (variables.size() == 1 ? "the one variable" : "all " + variables.size() + " variables")
                + " that both have. A mean that is off by less than "
                + Text.fixed(
                        variables.stream()
                                .mapToDouble(Comparison::detectableShift)
                                .max()
                                .orElseThrow(),
                        2)
                + " SD could have been missed.";
    }

    private List<Comparison> with(Outcome outcome) {
        return variables.stream().filter(each -> each.outcome() == outcome).toList();
    }

    private Comparison compare(Variable own, Variable theirs, double level) {
        String name = own.name();
        double[] a = draws.values(name);
        double[] b = reference.values(name);
        double[] pooled = Stats.sorted(both(a, b));
        DoubleUnaryOperator clip = clipTo(Stats.quantile(pooled, CLIPPED), Stats.quantile(pooled, 1 - CLIPPED));
        double[] clippedA = Arrays.stream(a).map(clip).toArray();
        double[] clippedB = Arrays.stream(b).map(clip).toArray();
        Sizes bulk = new Sizes(effectiveDraws(own, draws), effectiveDraws(theirs, reference));
        Difference ofMeans = difference(clippedA, clippedB, bulk);
        List<Test> tests = List.of(
                ofMeans.test(Summary.MEAN, own.mean(), theirs.mean()),
                difference(squares(clippedA), squares(clippedB), bulk).test(Summary.SD, own.sd(), theirs.sd()),
                above(a, b, Stats.quantile(pooled, 0.05), bulk)
                        .test(Summary.LOWER_TAIL, own.quantile(0.05), theirs.quantile(0.05)),
                above(a, b, Stats.quantile(pooled, 0.95), bulk)
                        .test(Summary.UPPER_TAIL, own.quantile(0.95), theirs.quantile(0.95)));
        Outcome outcome;
        if (!own.isFinite() || !theirs.isFinite()) {
            outcome = Outcome.UNDECIDED;
        } else if (own.isConstant() || theirs.isConstant()) {
            // Programs print a constant to as few as six digits.
            boolean same = own.isConstant() && theirs.isConstant() && Math.abs(a[0] - b[0]) <= 1e-5 * Math.abs(b[0]);
            return new Comparison(name, same ? Outcome.AGREES : Outcome.DIFFERS, tests, 0);
        } else if (tests.stream().anyMatch(test -> test.pValue() < level)) {
            outcome = Outcome.DIFFERS;
        } else {
            outcome =
                    Math.min(bulk.own(), bulk.theirs()) >= FEWEST_EFFECTIVE_DRAWS ? Outcome.AGREES : Outcome.UNDECIDED;
        }
        return new Comparison(name, outcome, tests, ofMeans.detectable(level));
    }

    private static double effectiveDraws(Variable variable, Draws all) {
        return Advice.areManyAndShort(all.chains(), all.iterations()) ? variable.essAcrossChains() : variable.essBulk();
    }

    /** The difference of two means, and its Monte Carlo error, both in pooled SDs. */
    private record Difference(double size, double error, double freedom) {
        Test test(Summary summary, double value, double reference) {
            double z = size / error;
            return new Test(
                    summary,
                    value,
                    reference,
                    z,
                    Double.isNaN(z) ? Double.NaN : 2 * student().cumulativeProbability(-Math.abs(z)));
        }

        double detectable(double level) {
            return Double.isNaN(error)
                    ? Double.NaN
                    : error * (student().inverseCumulativeProbability(1 - level / 2) + Stats.normalQuantile(POWER));
        }

        private TDistribution student() {
            return new TDistribution(null, Math.max(1, freedom));
        }
    }

    /** The bulk ESS of a variable on each side. */
    private record Sizes(double own, double theirs) {}

    private Difference difference(double[] a, double[] b, Sizes bulk) {
        double essA = ess(a, draws.chains(), bulk.own());
        double essB = ess(b, reference.chains(), bulk.theirs());
        double overall = Stats.variance(both(a, b));
        double gap = Stats.mean(a) - Stats.mean(b);
        return new Difference(
                gap == 0 ? 0 : gap / Math.sqrt(overall),
                Math.sqrt(1 / essA + 1 / essB),
                FREEDOM_PER_DRAW * Math.min(essA, essB));
    }

    private Difference above(double[] a, double[] b, double bound, Sizes bulk) {
        DoubleUnaryOperator indicator = value -> value > bound ? 1 : 0;
        return difference(
                Arrays.stream(a).map(indicator).toArray(),
                Arrays.stream(b).map(indicator).toArray(),
                bulk);
    }

    /**
     * A sticky chain that seldom or never enters a tail shows no autocorrelation there. So a function counts for no more draws than the variable's
     * bulk ESS, if that is too low to pass or the function is constant.
     */
    private static double ess(double[] values, int chains, double bulk) {
        if (Advice.areManyAndShort(chains, values.length / chains)) {
            double across = Variable.essAcrossChains(values, chains);
            return Double.isNaN(across) ? bulk : across;
        }
        if (values.length < 4 * chains) {
            return Double.NaN;
        }
        double time = SplitChains.of(values, chains).autocorrelationTime();
        double ess = values.length / SplitChains.cappedTime(time, values.length);
        return bulk < ess && (Double.isNaN(time) || bulk < FEWEST_EFFECTIVE_DRAWS) ? bulk : ess;
    }

    private static DoubleUnaryOperator clipTo(double lowest, double highest) {
        return value -> Math.max(lowest, Math.min(highest, value));
    }

    private static double[] squares(double[] values) {
        double mean = Stats.mean(values);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .toArray();
    }

    private static double[] both(double[] a, double[] b) {
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    }
}
