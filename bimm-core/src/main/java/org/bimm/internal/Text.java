package org.bimm.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Numbers and names as messages and tables show them, whatever the locale. */
public final class Text {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 30;

    private Text() {}

    /** Returns the number with this many decimals. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                : nonFinite(value);
    }

    /** Returns the number to four significant digits, or whole if it is larger, without trailing zeros. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return nonFinite(value);
        }
        double size = Math.abs(value);
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros();
        if (size >= 1e12 || size < 1e-6) {
            return rounded.toString();
        }
        return size >= 1000 ? fixed(value, 0) : rounded.toPlainString();
    }

    /** Returns text that parses back to the same number, without a needless {@code .0}. */
    public static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Returns a p-value to four decimals, or a dash if there is none. */
    public static String pValue(double p) {
        return Double.isNaN(p) ? "-" : p < 0.0001 ? "<0.0001" : fixed(p, 4);
    }

    /** Returns a time with as many decimals as give three digits of the horizon, or a dash if there is none. */
    public static String time(double value, double horizon) {
        return Double.isNaN(value)
                ? "-"
                : fixed(value, horizon > 0 ? Math.max(0, 2 - (int) Math.floor(Math.log10(horizon))) : 2);
    }

    /** Returns a share as a percentage with one decimal. */
    public static String percent(double share) {
        return Double.isNaN(share) ? nonFinite(share) : fixed(100 * share, 1) + "%";
    }

    /** Returns the count and the noun, with an s unless the count is one. */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Returns a user's text in quotes, shortened if long, and without control characters. */
    public static String quote(String text) {
        return "\"" + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "\"";
    }

    /** Returns the text with control characters, which a terminal would obey, replaced. */
    public static String printable(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (Character.isISOControl(chars[i])) {
                chars[i] = '?';
            }
        }
        return new String(chars);
    }

    /** Returns the names joined by commas, the first thirty only. */
    public static String list(Collection<String> names) {
        String shown = printable(names.stream().limit(LONGEST_LIST).collect(Collectors.joining(", ")));
        if (names.size() > LONGEST_LIST) {
            return shown + " and " + (names.size() - LONGEST_LIST) + " more";
        }
        return names.isEmpty() ? "none" : shown;
    }

    /** Returns the candidate within a few typing errors of the name, if there is one. */
    public static Optional<String> closest(String name, Collection<String> candidates) {
        String wanted = name.toLowerCase(Locale.ROOT);
        ToIntFunction<String> distance = candidate -> editDistance(wanted, candidate.toLowerCase(Locale.ROOT));
        return candidates.stream()
                .min(Comparator.comparingInt(distance))
                .filter(best -> distance.applyAsInt(best) <= Math.max(1, (name.length() + 2) / 3));
    }

    /** Returns a question that offers the closest candidate, with a space before it, or nothing. */
    public static String suggestion(String name, Collection<String> candidates) {
        return closest(name, candidates)
                .map(best -> " Did you mean " + printable(best) + "?")
                .orElse("");
    }

    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }

    private static String nonFinite(double value) {
        return Double.isNaN(value) ? "undefined" : value > 0 ? "Inf" : "-Inf";
    }
}
