package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * The variables of some draws that hold the pointwise log-likelihood.
 *
 * @param names one for each observation
 * @param assumed why they are taken to hold it, where their names do not say so
 */
record LogLikelihoodColumns(List<String> names, Optional<String> assumed) {
    /** In order of preference. */
    private static final List<String> USUAL = List.of("log_lik", "loglik", "log.lik", "logLik", "log_likelihood");

    /** An element of an array: log_lik[1, 2], Stan's log_lik.1.2, or R's log_lik.1..2. */
    private static final Pattern ELEMENT = Pattern.compile("(?<array>[^\\[]+?)(?:\\[[^]]+]|\\.\\d[\\d.]*+)");

    /** ArviZ writes a tuple of the group if there are several, the variable with its index, and its coordinates. */
    private static final Pattern IN_GROUP =
            Pattern.compile("\\('(?<group>log_likelihood|posterior)', '(?<array>[^'\\[]+)(?<index>.*)\\)");

    private static final Pattern WITHOUT_GROUP = Pattern.compile("\\('(?<array>[^'\\[]+)(?:\\[|', ).*\\)");

    /** R calls the columns of a matrix V1 or X1, posterior calls them ...1, and pandas counts them from 0. */
    private static final Pattern NO_NAME = Pattern.compile("(?:V|X|\\.\\.\\.)?\\d+");

    /** Finds them. ArviZ's group of log-likelihoods comes first, since its posterior may hold a copy. */
    static LogLikelihoodColumns among(List<String> variables) {
        Map<String, List<String>> group = new LinkedHashMap<>();
        Map<String, List<String>> arrays = new LinkedHashMap<>();
        for (String name : variables) {
            Matcher tuple = IN_GROUP.matcher(name);
            if (!tuple.matches()) {
                Stream.of(WITHOUT_GROUP.matcher(name), ELEMENT.matcher(name))
                        .filter(Matcher::matches)
                        .findFirst()
                        .ifPresent(parts -> add(arrays, parts, name));
            } else if (tuple.group("group").equals("log_likelihood")) {
                add(group, tuple, name);
            } else if (!tuple.group("index").equals("'")) {
                add(arrays, tuple, name);
            }
        }
        for (String usual : USUAL) {
            List<String> found = (group.isEmpty() ? arrays : group).get(usual);
            if (found != null) {
                return new LogLikelihoodColumns(found, Optional.empty());
            }
        }
        if (group.size() == 1) {
            return new LogLikelihoodColumns(group.values().iterator().next(), Optional.empty());
        }
        if (!group.isEmpty()) {
            throw new InvalidInputException("ArviZ's group log_likelihood holds the variables "
                    + Text.list(group.keySet())
                    + ": export only the one to cross-validate, or combine them into one called log_lik.");
        }
        if (variables.stream().allMatch(NO_NAME.asMatchPredicate())) {
            return new LogLikelihoodColumns(variables, Optional.of("The columns have no names"));
        }
        if (isOneVector(variables, arrays)
                && !IN_GROUP.matcher(variables.get(0)).matches()) {
            return new LogLikelihoodColumns(
                    variables,
                    Optional.of("No variable is called log_lik, and the columns (" + Text.quote(variables.get(0))
                            + " and so on) form one vector"));
        }
        throw new InvalidInputException(
                "The draws have no columns log_lik[1], log_lik[2] and so on: save each observation's log-likelihood under that name."
                        + " From ArviZ, export the groups posterior and log_likelihood together.");
    }

    /** The elements of one array, or labels such as "p 1" and "p 2" that differ only in their numbers, and nothing else. */
    private static boolean isOneVector(List<String> variables, Map<String, List<String>> arrays) {
        return variables.size() > 1
                && (arrays.containsValue(variables)
                        || (variables.stream()
                                                .map(name -> name.replaceAll("\\d+", "0"))
                                                .distinct()
                                                .count()
                                        == 1
                                && arrays.isEmpty()));
    }

    private static void add(Map<String, List<String>> arrays, Matcher parts, String name) {
        arrays.computeIfAbsent(parts.group("array"), unused -> new ArrayList<>())
                .add(name);
    }
}
