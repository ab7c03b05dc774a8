package org.bimm.sampler.internal.setup;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;

/** Finds the variables in another program's draws, however that program writes and numbers the elements of a vector. */
final class SuppliedColumns {
    /** {@code lambda2[1]}; R's {@code lambda2.1.}; Stan's {@code lambda2.1}; PyMC's {@code lambda2__0}; {@code lambda2_1}. */
    private static final Pattern ELEMENT = Pattern.compile("(.+?)(?:\\[|\\.|__?)(\\d{1,6})[].]?");

    private final Draws draws;
    private final Map<String, NavigableMap<Integer, String>> vectors = new HashMap<>();

    SuppliedColumns(Draws draws) {
        this.draws = draws;
        for (String name : draws.names()) {
            Matcher element = ELEMENT.matcher(name);
            // JAGS gives a vector of one element no index.
            boolean indexed = element.matches();
            vectors.computeIfAbsent(indexed ? element.group(1) : name, unused -> new TreeMap<>())
                    .put(indexed ? Integer.parseInt(element.group(2)) : 1, name);
        }
    }

    boolean has(String vector) {
        return vectors.containsKey(vector);
    }

    /** Returns the draws of a hazard, by piece. Its pieces may be numbered from 1, or from 0 as in Python. */
    double[][] hazard(String vector, int pieces) {
        NavigableMap<Integer, String> columns = vectors.getOrDefault(vector, new TreeMap<>());
        if (columns.isEmpty()) {
            throw new InvalidInputException("`hazard-draws` has no " + vector + ": give the columns " + vector
                    + "[1] to " + vector + "[" + pieces + "]. It has " + Text.list(draws.names()) + ".");
        }
        if (columns.firstKey() > 1 || columns.lastKey() - columns.firstKey() >= columns.size()) {
            throw new InvalidInputException("`hazard-draws` skips some pieces of " + vector + ", of which it has "
                    + Text.list(List.copyOf(columns.values())) + ": give every piece, numbered from 1 or from 0.");
        }
        if (columns.size() != pieces) {
            throw new InvalidInputException("`hazard-draws` has " + Text.count(columns.size(), "piece") + " of "
                    + vector + ", but `cuts` makes " + pieces + ": give the inner cuts that they were sampled on.");
        }
        return columns.values().stream().map(this::rates).toArray(double[][]::new);
    }

    /** Returns the draws of a coefficient such as {@code gamma[age]}, which R's {@code read.csv} renames {@code gamma.age.}. */
    Optional<double[]> coefficient(String name) {
        Optional<double[]> values = draws.names().stream()
                .filter(name::equals)
                .findFirst()
                .or(() -> draws.names().stream()
                        .filter(other -> words(other).equals(words(name)))
                        .findFirst())
                .map(draws::values);
        if (values.isPresent() && !Arrays.stream(values.get()).allMatch(Double::isFinite)) {
            throw new InvalidInputException(
                    "`hazard-draws` has a missing or infinite value of " + Text.quote(name) + ": give finite draws.");
        }
        return values;
    }

    private static String words(String name) {
        return name.replaceAll("[^\\p{L}\\p{N}]+", " ").strip();
    }

    private double[] rates(String name) {
        double[] values = draws.values(name);
        for (int k = 0; k < values.length; k++) {
            if (!(values[k] > 0 && Double.isFinite(values[k]))) {
                throw new InvalidInputException("`hazard-draws` has " + Text.exact(values[k]) + " in draw " + (k + 1)
                        + " of " + Text.quote(name) + ": give positive, finite hazards, not their logarithms.");
            }
        }
        return values;
    }
}
