package org.bimm.io.internal.field;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.trial.Arm;
import org.jspecify.annotations.Nullable;

/**
 * Which labels stand for the two arms. Only 0 and 1, and plain words such as placebo, are understood unaided.
 *
 * @param control the control arm's label in the file
 * @param experimental the experimental arm's label in the file
 */
public record ArmLabels(String control, String experimental) {
    private static final Set<String> CONTROL_WORDS =
            Set.of("0", "false", "control", "control arm", "control group", "ctrl", "placebo", "pbo");
    private static final Set<String> EXPERIMENTAL_WORDS = Set.of("1", "true", "experimental");
    private static final Pattern WHOLE = Pattern.compile("(\\d+)[.,]0*");

    public static ArmLabels of(Column column, String source, @Nullable String control, @Nullable String experimental) {
        Map<String, String> byKey = new LinkedHashMap<>();
        for (String label : column.distinct()) {
            byKey.putIfAbsent(key(label), label);
        }
        List<String> labels = List.copyOf(byKey.values());
        String place = source + ", column " + Text.quote(column.name()) + " has the labels " + Text.list(labels);
        if (labels.size() < 2) {
            throw new InvalidInputException(place + ": a comparison needs patients in two arms.");
        }
        String first = named(byKey, control, "`control`", place);
        String second = named(byKey, experimental, "`experimental`", place);
        if (first == null) {
            first = second != null && labels.size() == 2 ? other(labels, second) : plainControl(labels);
        }
        if (first == null) {
            throw new InvalidInputException(place + ": say which is the control arm with `control LABEL`"
                    + (labels.size() > 2 ? ", and which to compare it with, with `experimental LABEL`." : "."));
        }
        if (second == null && labels.size() > 2) {
            throw new InvalidInputException(
                    place + strayHint(column, labels) + ": correct the labels, or choose the arm to compare with "
                            + Text.quote(first) + " with `experimental LABEL`.");
        }
        if (first.equals(second)) {
            throw new InvalidInputException(place + ", and " + Text.quote(first)
                    + " would be both arms: name two with `control` and `experimental`.");
        }
        return new ArmLabels(first, second == null ? other(labels, first) : second);
    }

    /** Returns a cell's arm, or nothing for a third arm. */
    public Optional<Arm> armOf(String cell) {
        if (cell.equals(control) || cell.equals(experimental)) {
            return Optional.of(cell.equals(control) ? Arm.CONTROL : Arm.EXPERIMENTAL);
        }
        String key = key(cell);
        return key.equals(key(control))
                ? Optional.of(Arm.CONTROL)
                : key.equals(key(experimental)) ? Optional.of(Arm.EXPERIMENTAL) : Optional.empty();
    }

    /** Returns a label as it is compared: in lower case, and 1.0 as 1. */
    public static String key(String label) {
        Matcher whole = WHOLE.matcher(label);
        return whole.matches() ? whole.group(1) : label.strip().toLowerCase(Locale.ROOT);
    }

    private static @Nullable String plainControl(List<String> labels) {
        List<String> plain = labels.stream()
                .filter(label -> CONTROL_WORDS.contains(key(label)))
                .toList();
        if (plain.size() == 1) {
            boolean coded = key(plain.get(0)).equals("0");
            return !coded || labels.stream().anyMatch(label -> EXPERIMENTAL_WORDS.contains(key(label)))
                    ? plain.get(0)
                    : null;
        }
        return null;
    }

    /** Points to the first row of the rarest label, which may be a typing error. */
    private static String strayHint(Column column, List<String> labels) {
        Map<String, Integer> counts = new HashMap<>();
        for (int row = 0; row < column.size(); row++) {
            counts.merge(column.cell(row), 1, Integer::sum);
        }
        String rarest = Collections.min(labels, Comparator.comparingInt(label -> counts.getOrDefault(label, 0)));
        int row = 0;
        while (!column.cell(row).equals(rarest)) {
            row++;
        }
        return " (" + Text.quote(rarest) + " first at " + column.rowPlace(row) + ")";
    }

    private static @Nullable String named(
            Map<String, String> byKey, @Nullable String label, String flag, String place) {
        if (label != null && !byKey.containsKey(key(label))) {
            throw new InvalidInputException(place + ", but " + flag + " is " + Text.quote(label) + ": use one of them."
                    + Text.suggestion(label, byKey.values()));
        }
        return label == null ? null : byKey.get(key(label));
    }

    private static String other(List<String> pair, String label) {
        return pair.get(pair.get(0).equals(label) ? 1 : 0);
    }
}
