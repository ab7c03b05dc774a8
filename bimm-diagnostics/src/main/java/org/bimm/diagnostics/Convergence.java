package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * The diagnostics of every variable in some draws, and what they mean.
 *
 * <pre>{@code
 * Convergence convergence = Convergence.of(fit.draws());
 * double rhat = convergence.variable("log_hr").rhat();
 * }</pre>
 */
public final class Convergence {
    /** The largest R-hat that passes. */
    public static final double MAX_RHAT = 1.01;
    /** The smallest bulk and tail ESS per chain that pass. */
    public static final int MIN_ESS_PER_CHAIN = 100;

    /** Many short chains pass with this ESS in all. */
    private static final int MIN_ESS_ACROSS_CHAINS = 400;
    /** The chance that noise alone fails the nested R-hat of some variable. */
    private static final double NESTED_FALSE_ALARMS = 0.01;

    private static final int NAMED = 5;

    private final Draws draws;
    private final List<Variable> variables;
    private final OptionalInt superchains;
    private volatile @Nullable Advice advice;

    private Convergence(Draws draws, List<Variable> variables, OptionalInt superchains) {
        this.draws = draws;
        this.variables = variables;
        this.superchains = superchains;
    }

    /** Diagnoses these draws on the calling thread. */
    public static Convergence of(Draws draws) {
        return of(draws, Execution.serial());
    }

    /** Diagnoses these draws, several variables at a time. */
    public static Convergence of(Draws draws, Execution execution) {
        NormalScores scores = new NormalScores(draws.iterations() / 2 * 2 * draws.chains());
        List<String> names = draws.names();
        Variable[] variables = new Variable[names.size()];
        execution.run(
                "Diagnosing",
                variables.length,
                () -> v ->
                        variables[v] = new Variable(names.get(v), draws.values(names.get(v)), draws.chains(), scores));
        return new Convergence(draws, List.of(variables), OptionalInt.empty());
    }

    /**
     * Returns a copy that judges many short chains: by nested R-hat in place of R-hat, and by the ESS across chains in place of that per chain.
     * Consecutive chains form a superchain, and should share a starting point.
     *
     * @throws InvalidInputException unless there are at least two superchains, and they divide the chains equally
     */
    public Convergence withSuperchains(int count) {
        NestedRhat.chainsInEach(draws.chains(), count);
        return new Convergence(draws, variables, OptionalInt.of(count));
    }

    /** Returns the number of superchains, if the chains are judged in groups. */
    public OptionalInt superchains() {
        return superchains;
    }

    /** Returns the draws. */
    public Draws draws() {
        return draws;
    }

    /** Returns the variables, in the order of the draws. */
    public List<Variable> variables() {
        return variables;
    }

    /** Returns the variable of this name, or throws {@link InvalidInputException}. */
    public Variable variable(String name) {
        return variables.get(
                draws.names().indexOf(draws.select(List.of(name)).names().get(0)));
    }

    /** Returns whether something could be diagnosed, and {@link #problems} is empty. */
    public boolean passed() {
        return findings().isEmpty() && variables.stream().anyMatch(variable -> !variable.isConstant());
    }

    /** Returns the variables whose R-hat is too high or whose ESS is too low, the worst first. */
    public List<Variable> failing() {
        return variables.stream()
                .filter(variable -> disagrees(variable) || ess(variable) < neededEss())
                .sorted(Comparator.comparing((Variable variable) -> !disagrees(variable))
                        .thenComparingDouble(variable -> disagrees(variable) ? -rhat(variable) : ess(variable)))
                .toList();
    }

    /** Returns the variables whose tails are too heavy for their mean, SD or Monte Carlo error to be trusted. They may still pass. */
    public List<Variable> heavyTailed() {
        return variables.stream()
                .filter(variable -> variable.isHeavyTailed() && !advice().isUnsettled(variable))
                .toList();
    }

    /** Returns the variables whose joint draws show the likely cause of a failure, such as the two sides of a funnel. */
    public List<String> suspects() {
        return List.copyOf(advice().suspects());
    }

    /** Returns what makes the draws untrustworthy, and then the likely causes with what to do about them. */
    public List<String> problems() {
        List<String> problems = findings();
        problems.addAll(advice().sentences());
        return problems;
    }

    /** Returns the problems, and then what is only worth knowing. */
    public List<String> warnings() {
        List<String> warnings = problems();
        Set<Variable> heavy = Set.copyOf(heavyTailed());
        double limit = ParetoTail.largestReliableShape(draws.size());
        add(
                warnings,
                variable -> heavy.contains(variable) && variable.paretoK() > limit,
                variable -> Text.fixed(variable.paretoK(), 2),
                "Pareto k is above " + Text.fixed(limit, 2)
                        + " for %s: a tail is so heavy that the mean, SD and MCSE cannot be trusted, and from k = 1 no mean exists. Report the median and quantiles, or transform the variable.");
        add(
                warnings,
                variable -> heavy.contains(variable) && variable.paretoK() <= limit,
                variable -> Text.fixed(variable.paretoK(), 2),
                "Pareto k is above 0.5 for %s: the variance may be infinite, so the SD and the MCSE of the mean cannot be trusted. Report the median and quantiles, or transform the variable.");
        add(
                warnings,
                Variable::isConstant,
                null,
                "The draws are constant for %s, so the diagnostics are undefined. That is expected of a fixed quantity; otherwise the sampler is stuck.");
        if (superchains.isPresent()) {
            return warnings;
        }
        add(
                warnings,
                Variable::isEssCapped,
                null,
                "The chains are antithetic for %s, so ESS is capped to keep it stable.");
        add(
                warnings,
                variable -> !Double.isNaN(variable.essBulk()) && Double.isNaN(variable.rhat() + variable.essTail()),
                null,
                "R-hat or tail ESS is undefined for %s, which has too few distinct values; go by bulk ESS.");
        if (draws.chains() == 1) {
            warnings.add(
                    "There is one chain, so R-hat compares only its halves and cannot reveal a missed mode. Use four or more.");
        }
        return warnings;
    }

    /** Returns the conclusion in a sentence or two. */
    public String verdict() {
        if (!passed()) {
            return findings().isEmpty()
                    ? "Nothing varies, so convergence cannot be judged."
                    : "Do not rely on these draws yet. Mend what the warnings name, and sample again.";
        }
        String checks = superchains.isPresent()
                ? "every nested R-hat is at most 1.01 or within its noise, and every ESS across chains at least "
                        + MIN_ESS_ACROSS_CHAINS + "."
                : "every R-hat that is defined is at most 1.01, and every ESS at least 100 per chain.";
        List<Variable> heavy = heavyTailed();
        return heavy.isEmpty()
                ? "No sign of trouble: " + checks
                : "The chains mix: " + checks + " Heavy tails make the mean or its MCSE unreliable for "
                        + named(heavy, Variable::name) + ".";
    }

    /** Returns what makes the draws untrustworthy, without the likely causes. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>();
        add(
                findings,
                variable -> !variable.isFinite(),
                null,
                "Some draws are not finite for %s, so nothing can be said of them. Look for overflow or undefined values in the model.");
        add(
                findings,
                this::disagrees,
                variable -> Text.fixed(rhat(variable), 3),
                superchains.isPresent()
                        ? "Nested R-hat is above 1.01 for %s, by more than noise explains: the superchains have not forgotten where they started."
                                + (draws.iterations() < Advice.SHORTEST
                                        ? " Use a longer warm-up; if that does not help, look for several modes."
                                        : "")
                        : "R-hat is above 1.01 for %s: the chains disagree, or drift.");
        add(
                findings,
                variable -> ess(variable) < neededEss(),
                variable -> Text.fixed(ess(variable), 0),
                superchains.isPresent()
                        ? "The ESS across chains is below " + neededEss()
                                + " for %s: means are imprecise, and nested R-hat is noisy. Once the superchains agree, use more chains or more draws."
                        : "Bulk or tail ESS is below " + neededEss()
                                + " (100 per chain) for %s: means or intervals are imprecise.");
        add(
                findings,
                variable -> variable.isFinite() && !variable.isConstant() && Double.isNaN(ess(variable)),
                null,
                "The chains are too short to diagnose %s. Use more draws.");
        return findings;
    }

    private Advice advice() {
        Advice known = advice;
        if (known == null) {
            known = new Advice(
                    draws, superchains.isPresent() && draws.iterations() < Advice.SHORTEST ? List.of() : failing());
            advice = known;
        }
        return known;
    }

    /** Even superchains that have converged differ by chance, and few short chains can take nested R-hat past 1.01. */
    private boolean disagrees(Variable variable) {
        return rhat(variable) > MAX_RHAT
                && (superchains.isEmpty()
                        || variable.nested(superchains.getAsInt()).pValue() < NESTED_FALSE_ALARMS / variables.size());
    }

    private double rhat(Variable variable) {
        return superchains.isPresent() ? variable.rhatNested(superchains.getAsInt()) : variable.rhat();
    }

    private double ess(Variable variable) {
        return superchains.isPresent() ? variable.essAcrossChains() : variable.smallerEss();
    }

    private int neededEss() {
        return superchains.isPresent() ? MIN_ESS_ACROSS_CHAINS : MIN_ESS_PER_CHAIN * draws.chains();
    }

    /** Lists the first few variables, and counts the rest. */
    static String named(List<Variable> found, Function<Variable, String> label) {
        String first = found.stream().limit(NAMED).map(label).collect(Collectors.joining(", "));
        return found.size() > NAMED ? first + " and " + (found.size() - NAMED) + " more" : first;
    }

    private void add(
            List<String> messages,
            Predicate<Variable> concerns,
            @Nullable Function<Variable, String> figure,
            String template) {
        List<Variable> found = variables.stream().filter(concerns).toList();
        if (!found.isEmpty()) {
            messages.add(template.replace(
                    "%s",
                    named(
                            found,
                            variable ->
                                    variable.name() + (figure == null ? "" : " (" + figure.apply(variable) + ")"))));
        }
    }
}
