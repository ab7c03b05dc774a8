package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Source;

/** Turns the text of a flag into a string, path, number, boolean or enum constant. */
final class Values {
    private Values() {}

    static <T> T convert(String flag, String text, Class<T> type) {
        if (type == String.class) {
            return type.cast(text);
        } else if (type == Path.class) {
            return type.cast(Source.path(text));
        } else if (type == Double.class) {
            return type.cast(number(flag, text));
        } else if (type == Long.class) {
            return type.cast(whole(flag, text, Long.MAX_VALUE));
        } else if (type == Integer.class) {
            return type.cast((int) whole(flag, text, Integer.MAX_VALUE));
        } else if (type == Boolean.class) {
            return type.cast(choice(flag, text, new Boolean[] {true, false}));
        }
        return choice(flag, text, type.getEnumConstants());
    }

    /** Returns these constants as they are typed. */
    static List<String> words(Object[] constants) {
        List<String> words = new ArrayList<>();
        for (Object constant : constants) {
            words.add(constant.toString().toLowerCase(Locale.ROOT));
        }
        return words;
    }

    private static double number(String flag, String text) {
        double value = Decimals.UNGROUPED.parse(text.strip());
        if (Double.isNaN(value)) {
            throw refusal(flag, text, "not a number: write it like 0.5 or 12");
        }
        return value;
    }

    private static long whole(String flag, String text, long largest) {
        try {
            long value = Long.parseLong(text.strip());
            if (value <= largest && value >= ~largest) {
                return value;
            }
        } catch (NumberFormatException e) {
            if (!text.strip().matches("[+-]?\\d+")) {
                throw refusal(flag, text, "not a whole number: write it in digits alone");
            }
        }
        throw refusal(flag, text, "too large: use at most " + largest);
    }

    private static <T> T choice(String flag, String text, T[] constants) {
        List<String> words = words(constants);
        int found = words.indexOf(text.toLowerCase(Locale.ROOT));
        if (found < 0) {
            throw refusal(flag, text, "unknown: choose from " + Text.list(words));
        }
        return constants[found];
    }

    private static InvalidInputException refusal(String flag, String text, String fault) {
        return new InvalidInputException(flag + " has " + Text.quote(text) + ", which is " + fault + ".");
    }
}
