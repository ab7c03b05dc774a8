package org.bimm.io.internal.field;

import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.bimm.io.internal.Source;

/**
 * The {@link ReadOptions} that differ from their defaults, as plain values under the settings' names. They are found by
 * reflection, so that a new option cannot be forgotten. Studies store the record, so a field that is renamed or changes its
 * type must keep its name and form here.
 */
public final class ReadingRecord {
    /** The settings that are not named as their fields are. */
    private static final Map<String, String> NAMES =
            Map.of("columns", "column", "complete", "complete-cases", "decimals", "decimal", "dayFirst", "date-order");

    private ReadingRecord() {}

    public static Map<String, Object> of(ReadOptions options) {
        Map<String, Object> record = new TreeMap<>();
        ReadOptions defaults = new ReadOptions();
        for (java.lang.reflect.Field field : ReadOptions.class.getDeclaredFields()) {
            try {
                Object value = Modifier.isStatic(field.getModifiers()) ? null : field.get(options);
                if (value != null && !Objects.equals(value, field.get(defaults))) {
                    record.put(name(field.getName()), plain(value));
                }
            } catch (IllegalAccessException e) {
                throw new IllegalStateException("A reading option is private: " + field.getName(), e);
            }
        }
        record.computeIfPresent("date-order", (name, dayFirst) -> dayFirst.equals(true) ? "dmy" : "mdy");
        return record;
    }

    private static String name(String field) {
        return NAMES.getOrDefault(field, field.replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
    }

    private static Object plain(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> sorted = new TreeMap<>();
            map.forEach((key, entry) -> sorted.put(plain(key).toString(), plain(entry)));
            return sorted;
        }
        if (value instanceof Set<?> set) {
            return set.stream().map(each -> plain(each).toString()).sorted().toList();
        }
        if (value instanceof Collection<?> list) {
            return list.stream().map(ReadingRecord::plain).toList();
        }
        if (value instanceof Path file) {
            return "SHA-256 " + Source.sha256(file);
        }
        if (value instanceof Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT);
        }
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        throw new IllegalStateException("A reading option has no plain form: " + value.getClass());
    }
}
