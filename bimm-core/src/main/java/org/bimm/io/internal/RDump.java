package org.bimm.io.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes numbers, and lists of numbers, in the form of R's {@code dump} that JAGS reads. */
public final class RDump {
    private RDump() {}

    /** Returns one assignment per line. */
    public static String write(Map<String, Object> data) {
        return data.entrySet().stream()
                .map(entry -> entry.getKey() + " <- " + value(entry.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    private static String value(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(RDump::value).collect(Collectors.joining(", ", "c(", ")"));
        }
        // JAGS reads an exponent only if it has a sign.
        return value.toString().replaceFirst("E(?=\\d)", "e+").replace('E', 'e');
    }
}
