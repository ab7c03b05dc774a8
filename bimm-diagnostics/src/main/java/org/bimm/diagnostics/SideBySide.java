package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parts chains that stand side by side in columns, as R writes an array of iterations, chains and variables. */
final class SideBySide {
    private static final List<Pattern> NAMES = Stream.of(
                    "(?i)chain[:._ ]?(?<chain>\\d+)(?:[:._ ](?<name>.+))?",
                    "(?i)(?<name>.+)[:._ ]chain[:._ ]?(?<chain>\\d+)",
                    "X?(?<chain>\\d+)\\.(?<name>[^\\d].*)")
            .map(Pattern::compile)
            .toList();

    private SideBySide() {}

    /** Returns the chains that the names of the columns tell of, or else this one. */
    static List<Chain> split(Chain whole) {
        for (Pattern pattern : NAMES) {
            Map<String, Map<String, double[]>> chains = new LinkedHashMap<>();
            List<String> others = new ArrayList<>();
            whole.variables().forEach((column, values) -> {
                Matcher parts = pattern.matcher(column);
                if (parts.matches()) {
                    chains.computeIfAbsent(parts.group("chain"), unused -> new LinkedHashMap<>())
                            .put(Objects.requireNonNullElse(parts.group("name"), "value"), values);
                } else {
                    others.add(column);
                }
            });
            if (chains.size() > 1 && others.isEmpty()) {
                return chains.entrySet().stream()
                        .map(chain -> new Chain(
                                whole.label() + " chain " + chain.getKey(),
                                chain.getValue(),
                                chain.getKey().equals(chains.keySet().iterator().next())
                                        ? whole.statistics()
                                        : ChainStatistics.NONE))
                        .toList();
            }
        }
        return List.of(whole);
    }
}
