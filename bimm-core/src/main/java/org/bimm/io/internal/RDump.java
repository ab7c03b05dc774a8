package org.bimm.io.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes numbers, lists of numbers, and matrices as lists of their rows, in the form of R's {@code dump} that JAGS reads. */
public final class RDump {
    private RDump() {}

    /** Returns one assignment per line. */
    public static String write(Map<String, Object> data) {
        return data.entrySet().stream()
                .map(entry -> entry.getKey() + " <- " + value(entry.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    private static String value(Object value) {
        if (value instanceof List<?> rows && !rows.isEmpty() && rows.get(0) instanceof List<?> first) {
            List<?> byColumn = IntStream.range(0, first.size())
                    .boxed()
                    .flatMap(column -> rows.stream().map(row -> ((List<?>) row).get(column)))
                    .toList();
            return "structure(" + value(byColumn) + ", .Dim = " + value(List.of(rows.size(), first.size())) + ")";
        }
        if (value instanceof List<?> list) {
            return list.stream().map(RDump::value).collect(Collectors.joining(", ", "c(", ")"));
        }
        // JAGS reads an exponent only if it has a sign.
        return value.toString().replace("E-", "e-").replace("E", "e+");
    }
}
