package org.bimm.estimate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * A main effect or an interaction in a model formula.
 *
 * @param variables the covariates that are multiplied
 */
record Term(List<String> variables) {
    private static final int MOST_VARIABLES = 4;

    /**
     * Returns the terms that these entries stand for, each once. As in R, main effects come first, then two-way interactions
     * and so on, and a colon binds more tightly than {@code *}.
     *
     * @param isColumn whether an entry is a column's own name, whatever signs it holds
     */
    static List<Term> parse(List<String> entries, Predicate<String> isColumn) {
        Map<Set<String>, Term> terms = new LinkedHashMap<>();
        for (String entry : entries) {
            for (Term term : isColumn.test(entry) ? List.of(new Term(List.of(entry))) : crossed(entry)) {
                terms.putIfAbsent(term.keys(), term);
            }
        }
        return terms.values().stream()
                .sorted(Comparator.comparingInt(term -> term.variables.size()))
                .toList();
    }

    /** Returns the names in an entry such as {@code a*b:c}. */
    static List<String> names(String entry) {
        return Arrays.stream(entry.split("[*:]", -1)).map(String::strip).toList();
    }

    /**
     * Returns whether a factor of this term is coded by contrasts, rather than by an indicator of every category. It is if the
     * rest of the term is empty, or lies within an earlier term (Chambers and Hastie 1992, section 2.4.1).
     */
    boolean usesContrasts(String factor, List<Term> earlier) {
        Set<String> margin =
                keys().stream().filter(other -> !other.equals(key(factor))).collect(Collectors.toSet());
        return margin.isEmpty() || earlier.stream().anyMatch(term -> term.keys().containsAll(margin));
    }

    private static List<Term> crossed(String entry) {
        if (names(entry).size() > MOST_VARIABLES) {
            throw new InvalidInputException(
                    "The term " + Text.quote(entry) + " is too involved: join up to " + MOST_VARIABLES + " columns.");
        }
        List<Term> terms = new ArrayList<>();
        for (String part : entry.split("\\*", -1)) {
            List<Term> before = List.copyOf(terms);
            terms.add(new Term(List.of()).times(names(part)));
            before.forEach(term -> terms.add(term.times(names(part))));
        }
        return terms;
    }

    private Term times(List<String> more) {
        Map<String, String> all = new LinkedHashMap<>();
        variables.forEach(name -> all.put(key(name), name));
        more.forEach(name -> all.putIfAbsent(key(name), name));
        return new Term(List.copyOf(all.values()));
    }

    private Set<String> keys() {
        return variables.stream().map(Term::key).collect(Collectors.toSet());
    }

    private static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
