package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An option or positional parameter of a command, and the values given for it. */
final class Flag<T> {
    /** Such as {@code --level}; a positional parameter's has no dashes. */
    final String name;

    final String label;
    final Class<T> type;
    final String description;
    /** Its place in the help. */
    final int order;

    boolean required;
    boolean repeatable;
    /** A regular expression for what separates the items of a list. */
    @Nullable
    String separator;

    private @Nullable List<T> values;

    Flag(int order, String name, String label, Class<T> type, String description) {
        this.order = order;
        this.name = name;
        this.label = label;
        this.type = type;
        this.description = description;
    }

    Flag<T> required() {
        required = true;
        return this;
    }

    Flag<T> repeatable() {
        repeatable = true;
        return this;
    }

    Flag<T> commaSeparated() {
        return separatedBy(",");
    }

    Flag<T> separatedBy(String regex) {
        separator = regex;
        return repeatable();
    }

    boolean isPositional() {
        return !name.startsWith("-");
    }

    /** Returns whether it is an option that takes no value. */
    boolean isSwitch() {
        return type == Boolean.class;
    }

    /** Takes the text of one occurrence on the command line. */
    void accept(String text) {
        if (values == null) {
            values = new ArrayList<>();
        }
        for (String item : separator == null ? new String[] {text} : text.split(separator, 0)) {
            values.add(Values.convert(name, item, type));
        }
    }

    /** Returns the value, or null if the flag was not given. */
    @Nullable
    T value() {
        return values == null || values.isEmpty() ? null : values.get(0);
    }

    T or(T fallback) {
        T value = value();
        return value == null ? fallback : value;
    }

    /** Returns the values of a repeatable flag, or null if it was not given. */
    @Nullable
    List<T> list() {
        return values;
    }

    List<T> listOr(List<T> fallback) {
        return values == null ? fallback : values;
    }
}
