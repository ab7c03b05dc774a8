package org.bimm.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bimm.NotEstimableException;
import org.bimm.internal.Lazy;
import org.bimm.internal.LazyMap;
import org.bimm.internal.Text;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;
import org.jspecify.annotations.Nullable;

/** What one method made of a trial: an estimate or the reason for none, with warnings and what is needed to judge it. */
public final class Result {
    private final @Nullable Estimate estimate;
    private final @Nullable String reason;
    private final List<Warning> warnings;
    private final Map<String, Object> details;
    private final List<Output> outputs;
    private final Map<Class<?>, Lazy<?>> attachments;

    private Result(Builder builder, @Nullable Estimate estimate, @Nullable String reason) {
        this.estimate = estimate;
        this.reason = reason;
        warnings = builder.warnings.values().stream()
                .sorted(Comparator.comparing(Warning::severity))
                .toList();
        details = Collections.unmodifiableMap(new LinkedHashMap<>(builder.details));
        outputs = List.copyOf(builder.outputs);
        attachments = Map.copyOf(builder.attachments);
    }

    /** Starts a result. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns whether there is an estimate. */
    public boolean isEstimable() {
        return estimate != null;
    }

    /**
     * Returns the estimate.
     *
     * @throws NotEstimableException if there is none
     */
    public Estimate estimate() {
        if (estimate == null) {
            throw new NotEstimableException(Objects.requireNonNull(reason));
        }
        return estimate;
    }

    /** Returns why there is no estimate, if there is none. */
    public Optional<String> reason() {
        return Optional.ofNullable(reason);
    }

    /** Returns the warnings, each a sentence or two in plain words, the gravest first. */
    public List<String> warnings() {
        return warnings.stream().map(Warning::text).toList();
    }

    /** Returns the same warnings with their severities. */
    public List<Warning> gradedWarnings() {
        return warnings;
    }

    /** Returns the method's own figures, as they appear under {@code details} in JSON: numbers, text, lists and maps. */
    public Map<String, Object> details() {
        return details;
    }

    /** Returns a detail that is a number; NaN if there is no such detail. */
    public double number(String detail) {
        return details.get(detail) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Returns the typed parts of the result, in the order in which they were reported. */
    public List<Output> outputs() {
        return outputs;
    }

    /** Returns the first output of this type. */
    public <T extends Output> Optional<T> output(Class<T> type) {
        return outputs.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Returns what the method kept of this type, such as its {@link AdjustedData}. It is computed on first use. */
    public <T> Optional<T> attachment(Class<T> type) {
        Lazy<?> found = attachments.get(type);
        return found == null ? Optional.empty() : Optional.of(type.cast(found.get()));
    }

    /** Returns a builder that holds this result's warnings, details, outputs and attachments. */
    public Builder toBuilder() {
        Builder builder = toBuilderWithoutAttachments();
        builder.attachments.putAll(attachments);
        return builder;
    }

    /** Returns the same without the attachments, which can hold all of a sampler's draws. */
    public Builder toBuilderWithoutAttachments() {
        Builder builder = new Builder();
        warnings.forEach(builder::add);
        builder.details.putAll(details);
        builder.outputs.addAll(outputs);
        return builder;
    }

    /** Returns the estimate or the reason for none, and then each warning on a line of its own. */
    @Override
    public String toString() {
        String outcome = estimate == null
                ? "Not estimable: " + reason
                : "HR " + Text.fixed(estimate.hazardRatio(), 3) + " (" + Text.fixed(estimate.lower(), 3) + " to "
                        + Text.fixed(estimate.upper(), 3) + "), p = " + Text.brief(estimate.pValue());
        return Stream.concat(Stream.of(outcome), warnings().stream()).collect(Collectors.joining("\nWarning: "));
    }

    /** Gathers warnings, details and attachments, and ends with an estimate or a reason. */
    public static final class Builder {
        private final Map<String, Warning> warnings = new LinkedHashMap<>();
        private final Map<String, Object> details = new LinkedHashMap<>();
        private final List<Output> outputs = new ArrayList<>();
        private final Map<Class<?>, Lazy<?>> attachments = new HashMap<>();

        private Builder() {}

        /** Adds a warning of {@link Severity#CAUTION}, unless it is there already. */
        public Builder warn(String warning) {
            return warn(Severity.CAUTION, warning);
        }

        /** Adds a warning, unless it is there already. */
        public Builder warn(Severity severity, String warning) {
            return add(new Warning(severity, warning));
        }

        /** Adds a warning, unless it is there already. */
        public Builder add(Warning warning) {
            warnings.putIfAbsent(warning.text(), warning);
            return this;
        }

        /** Adds a figure: a number, text, a boolean, an array of doubles, or a list or map of these. */
        public Builder detail(String name, Object value) {
            details.put(name, frozen(value));
            return this;
        }

        /** Adds a typed output, and its details. It takes the place of an earlier one of its class that has the same keys. */
        public Builder report(Output output) {
            Map<String, Object> own = output.details();
            outputs.removeIf(earlier -> earlier.getClass() == output.getClass()
                    && earlier.details().keySet().equals(own.keySet()));
            outputs.stream()
                    .flatMap(other -> other.details().keySet().stream())
                    .filter(own::containsKey)
                    .forEach(key -> warn("Two outputs have the key " + Text.quote(key)
                            + ", and the details keep only the later: rename yours."));
            outputs.add(output);
            own.forEach(this::detail);
            return this;
        }

        /** Attaches something that is computed only if somebody asks for it. */
        public <T> Builder attach(Class<T> type, Supplier<T> source) {
            attachments.put(type, new Lazy<>(source));
            return this;
        }

        boolean has(Class<?> type) {
            return attachments.containsKey(type);
        }

        <T> Optional<T> attachment(Class<T> type) {
            return Optional.ofNullable(attachments.get(type)).map(found -> type.cast(found.get()));
        }

        /** Ends with an estimate. */
        public Result estimated(Estimate estimate) {
            return new Result(this, estimate, null);
        }

        /** Ends without one. The reason is a clause that can follow "Not estimable:". */
        public Result notEstimable(String reason) {
            return new Result(this, null, reason);
        }

        private static Object frozen(Object value) {
            if (value instanceof double[] numbers) {
                return Arrays.stream(numbers).boxed().toList();
            }
            if (value instanceof int[] counts) {
                return Arrays.stream(counts).boxed().toList();
            }
            if (value instanceof List<?> list) {
                return list.stream().map(Builder::frozen).toList();
            }
            if (value instanceof LazyMap unread) {
                return new LazyMap(() -> frozenEntries(unread));
            }
            return value instanceof Map<?, ?> map ? frozenEntries(map) : value;
        }

        private static <K> Map<K, Object> frozenEntries(Map<K, ?> map) {
            Map<K, Object> copy = new LinkedHashMap<>();
            map.forEach((key, element) -> copy.put(key, frozen(element)));
            return Collections.unmodifiableMap(copy);
        }
    }
}
