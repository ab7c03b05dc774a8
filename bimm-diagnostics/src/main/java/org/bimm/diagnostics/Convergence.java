package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.List;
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

    private static final int NAMED = 5;

    private final Draws draws;
    private final List<Variable> variables;

    private Convergence(Draws draws, List<Variable> variables) {
        this.draws = draws;
        this.variables = variables;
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
        return new Convergence(draws, List.of(variables));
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
        return problems().isEmpty() && variables.stream().anyMatch(variable -> !variable.isConstant());
    }

    /** Returns what makes the draws untrustworthy, each with what to do about it. */
    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        int needed = MIN_ESS_PER_CHAIN * draws.chains();
        add(
                problems,
                variable -> !variable.isFinite(),
                null,
                "Some draws are not finite for %s, so nothing can be said of them. Look for overflow or undefined values in the model.");
        add(
                problems,
                variable -> variable.rhat() > MAX_RHAT,
                variable -> Text.fixed(variable.rhat(), 3),
                "R-hat is above 1.01 for %s: the chains disagree, or drift. Use a longer warm-up and more draws; if that does not help, reparameterise.");
        add(
                problems,
                variable -> smallerEss(variable) < needed,
                variable -> Text.fixed(smallerEss(variable), 0),
                "Bulk or tail ESS is below " + needed
                        + " (100 per chain) for %s: means or intervals are imprecise. Use more draws.");
        add(
                problems,
                variable -> variable.isFinite() && !variable.isConstant() && Double.isNaN(variable.essBulk()),
                null,
                "The chains are too short to diagnose %s. Use more draws.");
        return problems;
    }

    /** Returns the problems, and then what is only worth knowing. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(problems());
        add(
                warnings,
                Variable::isEssCapped,
                null,
                "The chains are antithetic for %s, so ESS is capped to keep it stable.");
        add(
                warnings,
                Variable::isConstant,
                null,
                "The draws are constant for %s, so the diagnostics are undefined. That is expected of a fixed quantity; otherwise the sampler is stuck.");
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
        if (passed()) {
            return "No sign of trouble: every R-hat that is defined is at most 1.01, and every ESS at least 100 per chain.";
        }
        return problems().isEmpty()
                ? "Nothing varies, so convergence cannot be judged."
                : "Do not rely on these draws yet. Mend what the warnings name, and sample again.";
    }

    private static double smallerEss(Variable variable) {
        return Double.isNaN(variable.essTail()) ? variable.essBulk() : Math.min(variable.essBulk(), variable.essTail());
    }

    private void add(
            List<String> messages,
            Predicate<Variable> concerns,
            @Nullable Function<Variable, String> figure,
            String template) {
        List<Variable> found = variables.stream().filter(concerns).toList();
        if (!found.isEmpty()) {
            String named = found.stream()
                    .limit(NAMED)
                    .map(variable -> variable.name() + (figure == null ? "" : " (" + figure.apply(variable) + ")"))
                    .collect(Collectors.joining(", "));
            messages.add(template.replace(
                    "%s", found.size() > NAMED ? named + " and " + (found.size() - NAMED) + " more" : named));
        }
    }
}
