package org.bimm.diagnostics.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * Finds our variables among another program's columns. R turns {@code a[1]} into {@code a.1.}, ArviZ wraps it in a tuple and counts from 0,
 * JAGS drops the index of a vector of one, and neither JAGS nor Stan can index by a name such as {@code gamma[x1]}.
 */
public final class ColumnNames {
    private static final Pattern ARVIZ = Pattern.compile("\\((?:'posterior', '([^']+)'|'([^']+])')(?:, .*)?\\)");
    private static final Pattern INDEXED = Pattern.compile("([^\\[]+)\\[(.+)]");
    private static final Pattern BRACKETS = Pattern.compile("[\\[,] ?");
    private static final Pattern WHOLE_NUMBERS = Pattern.compile("\\d{1,9}(, ?\\d{1,9})*");

    private ColumnNames() {}

    /** Returns the column of each wanted variable that has one, in the order wanted. */
    public static Map<String, String> match(List<String> wanted, List<String> columns) {
        Map<String, List<String>> byKey = columns.stream().collect(Collectors.groupingBy(ColumnNames::key));
        Map<String, List<String>> indices = new HashMap<>();
        for (String name : wanted) {
            Matcher parts = INDEXED.matcher(name);
            if (parts.matches()) {
                indices.computeIfAbsent(parts.group(1), unused -> new ArrayList<>())
                        .add(parts.group(2));
            }
        }
        Map<String, String> found = new LinkedHashMap<>();
        for (String name : wanted) {
            Matcher parts = INDEXED.matcher(name);
            List<String> keys = parts.matches()
                    ? spellings(parts.group(1), parts.group(2), indices.getOrDefault(parts.group(1), List.of()), byKey)
                    : List.of(key(name));
            Optional<List<String>> own =
                    keys.stream().map(byKey::get).filter(Objects::nonNull).findFirst();
            if (own.isPresent() && own.get().size() > 1) {
                throw new InvalidInputException("The columns " + Text.list(own.get()) + " could each be "
                        + Text.printable(name) + ": keep one of them.");
            }
            own.ifPresent(column -> found.put(name, column.get(0)));
        }
        return found;
    }

    /** Returns the other program's name for each of one program's variables that it has, when either may spell them in any way. */
    public static Map<String, String> pair(List<String> names, List<String> others) {
        Map<String, String> pairs = new LinkedHashMap<>();
        if (Set.copyOf(others).containsAll(names)) {
            names.forEach(name -> pairs.put(name, name));
            return pairs;
        }
        Map<String, String> forwards = match(names, others);
        Map<String, String> backwards = new HashMap<>();
        match(others, names).forEach((other, name) -> backwards.put(name, other));
        // If our array counts from 0 and theirs from 1, only the match that starts from theirs finds all its elements.
        Map<String, String> fuller = backwards.size() >= forwards.size() ? backwards : forwards;
        names.stream()
                .filter(fuller::containsKey)
                .forEach(name -> pairs.put(name, Objects.requireNonNull(fuller.get(name))));
        return pairs;
    }

    /** Returns the keys that an element of an array may have, the likeliest first. */
    private static List<String> spellings(
            String array, String index, List<String> all, Map<String, List<String>> byKey) {
        List<String> keys = new ArrayList<>();
        boolean numbered = WHOLE_NUMBERS.matcher(index).matches();
        if (!numbered) {
            keys.add(key(array + "[" + index + "]"));
        }
        int[] place = numbered ? numbers(index) : new int[] {all.indexOf(index) + 1};
        boolean oursFromZero = all.stream().anyMatch(each -> each.equals("0") || each.startsWith("0,"));
        int shift = !oursFromZero && byKey.containsKey(array + ".0".repeat(place.length)) ? 1 : 0;
        keys.add(array + Arrays.stream(place).mapToObj(k -> "." + (k - shift)).collect(Collectors.joining()));
        if (all.size() == 1) {
            keys.add(array);
        }
        return keys;
    }

    private static int[] numbers(String index) {
        return BRACKETS.splitAsStream(index).mapToInt(Integer::parseInt).toArray();
    }

    /** Returns a name with its indices after dots. */
    private static String key(String column) {
        Matcher tuple = ARVIZ.matcher(column);
        String name = tuple.matches() ? Objects.requireNonNullElse(tuple.group(1), tuple.group(2)) : column;
        boolean closed = name.endsWith("]") || name.endsWith(".");
        return BRACKETS.matcher(closed ? name.substring(0, name.length() - 1) : name)
                .replaceAll(".");
    }
}
