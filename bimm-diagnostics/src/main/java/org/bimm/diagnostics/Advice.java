package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;

/** The likely causes of a high R-hat or a low ESS, each with its remedy. */
final class Advice {
    /** Only the worst variables are examined, and fewer still for a funnel or a ridge. */
    private static final int EXAMINED = 12;

    private static final int SCALES = 4;

    /** Shorter chains do not show why they fail. */
    static final int SHORTEST = 100;

    private static final int MANY_CHAINS = 16;

    /** A chain is called sticky beyond this many draws per effective draw. */
    private static final double STICKY = 10;

    private static final double STRONG_CORRELATION = 0.9;

    private final Draws draws;
    private final List<String> sentences = new ArrayList<>();
    private final List<String> suspects = new ArrayList<>();
    private final List<Variable> unsettled = new ArrayList<>();

    /** Takes the variables whose R-hat or ESS fails, the worst first. */
    Advice(Draws draws, List<Variable> failing) {
        this.draws = draws;
        if (failing.isEmpty()) {
            return;
        }
        if (draws.iterations() < SHORTEST) {
            sentences.add(
                    draws.chains() < MANY_CHAINS
                            ? "Chains of fewer than 100 draws are too short to show the cause. Use more draws."
                            : "R-hat and ESS per chain need long chains, and fail short ones even when they are right. Use more draws or, if groups of these chains share a starting point, judge them by nested R-hat with `superchains`.");
            return;
        }
        List<Variable> parameters =
                failing.stream().filter(v -> !Parameters.isDensity(v.name())).toList();
        Map<Symptom, List<Variable>> found = new EnumMap<>(Symptom.class);
        (parameters.isEmpty() ? failing : parameters)
                .stream()
                        .limit(EXAMINED)
                        .forEach(v -> found.computeIfAbsent(
                                        Symptom.of(v, draws.byChain(v.name())), unused -> new ArrayList<>())
                                .add(v));
        // Chains that are apart or on their way in can mimic a funnel, while a funnel explains chains that stick.
        Optional<Funnel> funnel = found.containsKey(Symptom.TREND) ? Optional.empty() : funnel(found);
        funnel.ifPresent(steepest -> {
            sentences.add(steepest.advice());
            suspects.addAll(steepest.variables());
            found.keySet().retainAll(List.of(Symptom.MODES, Symptom.APART));
        });
        found.forEach((symptom, variables) -> unsettled.addAll(symptom == Symptom.SLOW ? List.of() : variables));
        found.forEach((symptom, variables) -> sentences.add(
                switch (symptom) {
                    case MODES ->
                        "The chains are in different modes of " + names(variables)
                                + ", and seldom or never cross, so the modes' weights are unknown. A longer warm-up will not help. If the modes mirror each other, as with swapped labels or signs, constrain the model to one; otherwise use a sampler that jumps between them, such as parallel tempering.";
                    case APART ->
                        "Each chain mixes by itself, but they settle on different distributions of " + names(variables)
                                + ". A longer warm-up is unlikely to help. Look for several modes, for chains run with different data or settings, and for a fault in the sampler.";
                    case TREND ->
                        "The draws of " + names(variables)
                                + " have a trend: the chains had not settled when warm-up ended. Use a longer warm-up, or better starting values.";
                    case STUCK -> stuck(variables.get(0));
                    case SLOW -> slow(variables);
                }));
    }

    /** Returns whether chains show their Monte Carlo error better by the spread of their means than by their autocorrelation. */
    static boolean areManyAndShort(int chains, int length) {
        return chains >= MANY_CHAINS && length < SHORTEST;
    }

    List<String> sentences() {
        return sentences;
    }

    /** Returns the variables that the advice names together, whose joint draws show the cause. */
    List<String> suspects() {
        return suspects;
    }

    /** Returns whether a variable's draws are not yet of one distribution, so that their tails say nothing of the posterior's. */
    boolean isUnsettled(Variable variable) {
        return unsettled.contains(variable);
    }

    private Optional<Funnel> funnel(Map<Symptom, List<Variable>> found) {
        return found.entrySet().stream()
                .filter(entry -> entry.getKey() == Symptom.SLOW || entry.getKey() == Symptom.STUCK)
                .flatMap(entry -> entry.getValue().stream())
                .filter(v -> !Parameters.isDensity(v.name()))
                .sorted(Comparator.comparingDouble(Variable::essBulk))
                .limit(SCALES)
                .flatMap(v -> Funnel.of(draws, v.name()).stream())
                .max(Comparator.comparingDouble(Funnel::ratio));
    }

    private String stuck(Variable variable) {
        double[][] chains = draws.byChain(variable.name());
        int chain = IntStream.range(0, chains.length)
                .boxed()
                .max(Comparator.comparingInt(c -> Symptom.longestRepeat(chains[c])))
                .orElseThrow();
        return "Chain " + (chain + 1) + " is stuck at one value of " + variable.name() + " for "
                + Symptom.longestRepeat(chains[chain])
                + " draws in a row, so its proposals are being rejected. Use smaller steps, and check the density at that value.";
    }

    private String slow(List<Variable> variables) {
        Variable slowest = variables.stream()
                .min(Comparator.comparingDouble(Variable::smallerEss))
                .orElseThrow();
        double time = draws.size() / slowest.smallerEss();
        // R-hat stays under 1.01 only with some room to spare in the ESS.
        double times =
                Math.max(2, Math.ceil(2.0 * Convergence.MIN_ESS_PER_CHAIN * draws.chains() / slowest.smallerEss()));
        String more = "at least " + Text.fixed(times, 0) + " times as many draws";
        if (!(time > STICKY)) {
            return "The run is too short for " + names(variables) + ". Use " + more + ".";
        }
        return "The chains are sticky for " + names(variables) + ": " + slowest.name() + " takes about "
                + Text.fixed(time, 0) + " draws for each effective one. Use " + more + "; thinning will not help."
                + variables.stream()
                        .sorted(Comparator.comparingDouble(Variable::smallerEss))
                        .limit(SCALES)
                        .map(variable -> ridge(variable.name()))
                        .filter(sentence -> !sentence.isEmpty())
                        .findFirst()
                        .orElse("");
    }

    private String ridge(String name) {
        double[] own = Parameters.thinned(draws, name);
        String partner = "";
        double strongest = STRONG_CORRELATION;
        for (String other : Parameters.isDensity(name) ? List.<String>of() : Parameters.of(draws)) {
            double r = other.equals(name)
                    ? 0
                    : new PearsonsCorrelation().correlation(own, Parameters.thinned(draws, other));
            if (Math.abs(r) > Math.abs(strongest)) {
                partner = other;
                strongest = r;
            }
        }
        if (partner.isEmpty()) {
            return "";
        }
        suspects.addAll(List.of(name, partner));
        return " For " + name + ", the correlation with " + partner + " is " + Text.fixed(strongest, 3)
                + ": if both are sampled, update them together or decorrelate them, as by centring a covariate.";
    }

    private static String names(List<Variable> variables) {
        return Convergence.named(variables, Variable::name);
    }
}
