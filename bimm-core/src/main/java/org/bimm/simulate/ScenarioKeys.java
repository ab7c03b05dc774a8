package org.bimm.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.internal.Faults;

/** A parsed scenario file, handing out checked values. It notes each fault with its line, and goes on with a stand-in. */
final class ScenarioKeys {
    private static final int MOST_SHARES = 1001;

    static final String SHARES = "give different shares from 0 to 1, at least one and at most " + MOST_SHARES;
    static final int MOST_PER_ARM = 2_500_000;

    private static final int FORMAT_VERSION = 1;

    /** Beyond this, the product of a hazard and a time could overflow. */
    private static final double OVERFLOWING = 1e150;

    private static final Pattern TABLE = Pattern.compile("\\s*+\\[++([^\\]=,]++)]+\\s*(#.*)?");

    private final String source;
    private final Map<String, JsonNode> given = new LinkedHashMap<>();
    private final Map<String, Integer> lines = new HashMap<>();
    private final Set<String> known = new LinkedHashSet<>(List.of("description", "format_version"));
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Faults faults = new Faults();
    private final JsonNode root;

    ScenarioKeys(String source, JsonNode root, List<String> text) {
        this.source = source;
        this.root = root;
        root.properties().forEach(entry -> {
            if (entry.getValue().isObject()) {
                entry.getValue()
                        .properties()
                        .forEach(inner -> given.put(entry.getKey() + "." + inner.getKey(), inner.getValue()));
            } else {
                given.put(entry.getKey(), entry.getValue());
            }
        });
        locate(text);
        for (int i = 0; i < text.size(); i++) {
            Matcher header = TABLE.matcher(text.get(i));
            if (header.matches()
                    && text.get(i).strip().startsWith("[[")
                    && root.at("/" + header.group(1).replaceAll("[\\s\"']", "").replace('.', '/'))
                            .isArray()) {
                faults.add(source + ", line " + (i + 1)
                        + ": double brackets make a list of tables, which a scenario does not have: write ["
                        + Toml.shown(header.group(1).strip()) + "], with single brackets.");
            }
        }
        faults.throwIfAny();
        if (root.has("format_version") && root.path("format_version").asInt(0) != FORMAT_VERSION) {
            throw new InvalidInputException(
                    place("format_version") + ": format_version is " + Toml.shown(root.path("format_version"))
                            + ", and this release reads version " + FORMAT_VERSION + ": use a newer release.");
        }
    }

    static boolean areShares(List<Double> shares) {
        return !shares.isEmpty()
                && shares.size() <= MOST_SHARES
                && shares.stream().allMatch(share -> share >= 0 && share <= 1)
                && Set.copyOf(shares).size() == shares.size();
    }

    static boolean isDuration(double time) {
        return time >= 1 / OVERFLOWING && time <= OVERFLOWING;
    }

    /** The key is one of the table's, for messages to suggest. */
    boolean hasTable(String table, String key) {
        known.add(table + "." + key);
        return root.has(table);
    }

    int count(String key) {
        return (int) number(
                key,
                Double.NaN,
                n -> n >= 1 && n <= MOST_PER_ARM && n == Math.rint(n),
                "use a whole number from 1 to " + MOST_PER_ARM);
    }

    /** A key whose fallback is NaN is required. */
    double number(String key, double fallback, DoublePredicate valid, String remedy) {
        double value = find(key, Double.isNaN(fallback))
                .map(node -> {
                    boolean fine = node.isNumber() && Double.isFinite(node.asDouble()) && valid.test(node.asDouble());
                    return fine ? node.asDouble() : fault(key, remedy, Double.NaN);
                })
                .orElse(fallback);
        values.put(key, value);
        return value;
    }

    /** Returns a number that is 0 unless it is given. It is recorded only then, so that stored studies without it still match. */
    double extra(String key, DoublePredicate valid, String remedy) {
        return find(key, false).isPresent() ? number(key, 0, valid, remedy) : 0;
    }

    /** Returns whether any hazard is a Weibull one. */
    boolean hasWeibull() {
        return root.path("hazards").valueStream().anyMatch(JsonNode::isObject);
    }

    /** The first choice is the default. */
    String choice(String key, String... choices) {
        return text(
                key,
                choices[0],
                List.of(choices)::contains,
                "use " + Arrays.stream(choices).map(Text::quote).collect(Collectors.joining(" or ")));
    }

    String columnName(String key, String fallback) {
        return text(
                key,
                fallback,
                name -> name.matches("(?i)(?!(id|arm|time|event|(progression|switch|cutoff)_time)$)[a-z]\\w*"),
                "use ASCII letters, digits and underscores, and not the name of a trial's own column");
    }

    Cuts cuts(String key) {
        double[] inner = numbers(key, false).orElse(new double[0]);
        try {
            return Cuts.of(inner);
        } catch (InvalidInputException e) {
            return fault(
                    key,
                    "give the inner cuts, positive and increasing, and fewer than " + Cuts.MAX_PIECES,
                    Cuts.of(IntStream.rangeClosed(1, inner.length % Cuts.MAX_PIECES)
                            .asDoubleStream()
                            .toArray()));
        }
    }

    PiecewiseHazard hazard(String key, Cuts cuts) {
        find(key, true);
        return optionalHazard(key, cuts).orElse(PiecewiseHazard.constant(0));
    }

    /** Returns a rate per piece if the key is a list. Otherwise it is one number, which is recorded as such so that stored studies still match. */
    PiecewiseHazard rateOrRates(String key, Cuts cuts, DoubleSupplier number) {
        if (find(key, false).filter(JsonNode::isArray).isPresent()) {
            return hazard(key, cuts);
        }
        double rate = number.getAsDouble();
        return PiecewiseHazard.constant(Double.isNaN(rate) ? 0 : rate);
    }

    /** One number, not in a list, holds in every piece. */
    Optional<PiecewiseHazard> optionalHazard(String key, Cuts cuts) {
        Optional<JsonNode> table = find(key, false).filter(JsonNode::isObject);
        if (table.isPresent()) {
            return Optional.of(weibull(key, table.get()));
        }
        return numbers(key, false).map(rates -> {
            if (Arrays.stream(rates).anyMatch(rate -> rate > OVERFLOWING)) {
                return fault(key, "use a far smaller hazard, in events per unit of time", PiecewiseHazard.constant(0));
            }
            try {
                return PiecewiseHazard.of(Objects.requireNonNull(given.get(key)).isArray() ? cuts : Cuts.of(), rates);
            } catch (InvalidInputException e) {
                return fault(
                        key,
                        "give " + Text.count(cuts.pieces(), "rate")
                                + " of 0 or more, one for each piece, or a single number for all",
                        PiecewiseHazard.constant(0));
            }
        });
    }

    private PiecewiseHazard weibull(String key, JsonNode table) {
        double shape = table.path("shape").doubleValue();
        double median = table.path("median").doubleValue();
        double duration = root.at("/trial/duration").doubleValue();
        if (!(table.size() == 2
                && shape >= 0.2
                && shape <= 10
                && median > 1e-4 * duration
                && Double.isFinite(median + duration)
                && isDuration(duration))) {
            return fault(
                    key,
                    "give a shape from 0.2 to 10 and a median on the scale of the duration, as in { shape = 1.8, median = 8.0 }",
                    PiecewiseHazard.constant(0));
        }
        values.put(key, Maps.ordered("shape", shape, "median", median));
        return WeibullSteps.of(shape, median, 2 * duration);
    }

    List<Double> shares(String key) {
        return numbers(key, true)
                .map(found -> Arrays.stream(found).boxed().toList())
                .map(shares -> areShares(shares) ? shares : fault(key, SHARES, shares))
                .orElse(List.of());
    }

    /** Notes that a key which was given does not go with the others. */
    void refuse(String key, String remedy) {
        faults.add(place(key) + ": " + key + " is " + Toml.shown(String.valueOf(given.get(key))) + ": " + remedy + ".");
    }

    /** Refuses unknown keys, and all faults so far; otherwise returns every value read. */
    Map<String, Object> finish() {
        for (String key : given.keySet()) {
            if (!known.contains(key)) {
                String table = key.substring(0, key.indexOf('.') + 1);
                List<String> siblings = known.stream()
                        .filter(other -> other.startsWith(table))
                        .map(other -> other.substring(table.length()))
                        .toList();
                faults.add(place(key) + ": " + Toml.shown(key) + " is not a key here."
                        + (siblings.isEmpty()
                                ? " The tables are trial, hazards, crossover, frailty, covariate, complication and marker."
                                : Text.suggestion(key.substring(table.length()), siblings) + " Choose from: "
                                        + Text.list(siblings) + "."));
            }
        }
        faults.throwIfAny();
        return values;
    }

    private String text(String key, String fallback, Predicate<String> valid, String remedy) {
        String value = find(key, false)
                .map(node ->
                        node.isTextual() && valid.test(node.asText()) ? node.asText() : fault(key, remedy, fallback))
                .orElse(fallback);
        values.put(key, value);
        return value;
    }

    private Optional<double[]> numbers(String key, boolean required) {
        return find(key, required).flatMap(node -> {
            List<JsonNode> items = node.isArray() ? node.valueStream().toList() : List.of(node);
            if (!items.stream().allMatch(JsonNode::isNumber)) {
                return fault(key, "give numbers, as in [0.2, 0.3]", Optional.empty());
            }
            values.put(key, items.stream().map(JsonNode::asDouble).toList());
            return Optional.of(items.stream().mapToDouble(JsonNode::asDouble).toArray());
        });
    }

    private Optional<JsonNode> find(String key, boolean required) {
        known.add(key);
        if (required && !given.containsKey(key)) {
            faults.add(place(key) + ": " + key + " is missing: add it under [" + key.substring(0, key.indexOf('.'))
                    + "].");
        }
        return Optional.ofNullable(given.get(key));
    }

    private <T> T fault(String key, String remedy, T standIn) {
        refuse(key, remedy);
        return standIn;
    }

    private String place(String key) {
        Integer line = lines.getOrDefault(key, lines.get(key.split("\\.", -1)[0]));
        return line == null ? source : source + ", line " + line;
    }

    /** The TOML parser keeps no positions, so each table's and key's line is looked up in the text. */
    private void locate(List<String> text) {
        String table = "";
        for (int i = 0; i < text.size(); i++) {
            Matcher header = TABLE.matcher(text.get(i));
            int equals = text.get(i).indexOf('=');
            if (header.matches()) {
                table = header.group(1).replaceAll("[\\s\"']", "") + ".";
                lines.putIfAbsent(table.substring(0, table.length() - 1), i + 1);
            } else if (equals > 0) {
                lines.putIfAbsent(table + text.get(i).substring(0, equals).replaceAll("[\\s\"']", ""), i + 1);
            }
        }
    }
}
