package org.bimm.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** The values of a repeatable flag of the form NAME=VALUE, in which each name has one value. */
final class Pairs {
    private Pairs() {}

    static Map<String, String> of(String flag, List<String> texts, String form) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String text : texts) {
            Pair pair = Pair.of(flag, text, form);
            if (!pairs.computeIfAbsent(pair.name(), unused -> pair.value()).equals(pair.value())) {
                throw new InvalidInputException(flag + " gives " + Text.quote(pair.name()) + " two values: keep one.");
            }
        }
        return pairs;
    }
}
