package org.bimm.estimate;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.jspecify.annotations.Nullable;

/**
 * A typed key of {@link Settings}, with its default and its rule. Its name is that of the command line's flag.
 *
 * @param <T> the type of the value, which must be immutable
 */
public final class Setting<T> {
    private final String name;
    private final @Nullable T fallback;
    private final Predicate<T> valid;
    private final String remedy;

    private Setting(String name, @Nullable T fallback, Predicate<T> valid, String remedy) {
        this.name = name;
        this.fallback = fallback;
        this.valid = valid;
        this.remedy = remedy;
    }

    /** Returns a setting with a default. */
    public static <T> Setting<T> of(String name, T fallback) {
        return new Setting<>(name, fallback, value -> true, "");
    }

    /** Returns a setting that, unless it is given, each method works out from the data. */
    public static <T> Setting<T> automatic(String name) {
        return new Setting<>(name, null, value -> true, "");
    }

    /** Returns a copy that refuses values that fail this test, and then advises as given. */
    public Setting<T> requiring(Predicate<T> test, String advice) {
        return new Setting<>(name, fallback, test, advice);
    }

    /** Returns the name, such as {@code weight-cap}. */
    public String name() {
        return name;
    }

    Optional<T> fallback() {
        return Optional.ofNullable(fallback);
    }

    T check(T value) {
        if (!valid.test(Objects.requireNonNull(value, name))) {
            throw new InvalidInputException("--" + name + " is "
                    + Text.printable(value instanceof Double number ? Text.exact(number) : value.toString()) + ": "
                    + remedy + ".");
        }
        return value;
    }

    @Override
    public String toString() {
        return "--" + name;
    }
}
