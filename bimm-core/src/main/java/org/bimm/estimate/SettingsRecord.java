package org.bimm.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.bimm.InvalidInputException;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** The settings that a list of methods reads, as they are recorded in provenance. */
public final class SettingsRecord {
    private SettingsRecord() {}

    /** Refuses an empty list of methods, or two of one name. */
    public static void requireDistinct(List<Estimator> methods) {
        if (methods.isEmpty()
                || methods.stream().map(Estimator::name).distinct().count() < methods.size()) {
            throw new InvalidInputException(
                    "`methods` needs at least one method, and each name, or label of a `variant`, once.");
        }
    }

    /**
     * Returns the methods' names and every setting that they read, defaults included, as plain values under the flags'
     * names. What each method works out from the data is {@code auto}, and stands in that method's details.
     */
    public static Map<String, Object> of(List<Estimator> methods, Settings settings) {
        Map<String, Object> record = new LinkedHashMap<>();
        record.put("methods", methods.stream().map(Estimator::name).toList());
        for (Setting<?> key : used(methods, settings)) {
            record.put(key.name(), shared(key, methods, settings));
        }
        for (Estimator method : methods) {
            if (method instanceof Variant variant) {
                Map<String, Object> own =
                        Maps.ordered("method", variant.method().name());
                variant.changed().forEach(key -> own.put(key.name(), plain(key, variant.applied(settings))));
                record.put("variant " + variant.name(), own);
            }
        }
        return record;
    }

    /** Throws {@link InvalidInputException} with the method's {@linkplain Estimator#refusals refusals}, if it has any. */
    public static void requireAccepted(Estimator method, Settings settings) {
        Map<Setting<?>, String> refusals = method.refusals(settings);
        if (!refusals.isEmpty()) {
            throw new InvalidInputException(List.copyOf(refusals.values()));
        }
    }

    /** Returns the settings that one of several methods runs with: without those that it refuses and another takes. */
    public static Settings forMethod(Estimator method, List<Estimator> methods, Settings settings) {
        Settings own = settings;
        for (Setting<?> key : leftToOthers(method, methods, settings).keySet()) {
            own = own.without(key);
        }
        return own;
    }

    /** Returns a warning for each setting that was given although none of the methods reads it, or one of them runs without it. */
    public static List<String> unused(List<Estimator> methods, Settings settings) {
        List<Setting<?>> used = used(methods, settings);
        String names = Text.list(methods.stream().map(Estimator::name).toList());
        List<String> warnings = new ArrayList<>();
        settings.given().stream()
                .filter(key -> !used.contains(key))
                .forEach(key -> warnings.add(
                        key + " has no effect, since none of the chosen methods (" + names + ") uses it."));
        for (Estimator method : methods) {
            leftToOthers(method, methods, settings)
                    .forEach((key, why) -> warnings.add(method.name() + " ran without " + key + ". " + why));
        }
        return warnings;
    }

    private static Map<Setting<?>, String> leftToOthers(Estimator method, List<Estimator> methods, Settings settings) {
        Map<Setting<?>, String> refusals = new LinkedHashMap<>(method.refusals(settings));
        refusals.keySet()
                .removeIf(key -> methods.stream()
                        .noneMatch(other -> other.settings().contains(key)
                                && !other.refusals(settings).containsKey(key)));
        return refusals;
    }

    /** Where methods have different defaults of their own, the record says {@code auto}. */
    private static Object shared(Setting<?> key, List<Estimator> methods, Settings settings) {
        List<Object> values = methods.stream()
                .filter(method -> method.settings().contains(key))
                .map(method -> method instanceof Variant variant ? variant.method() : method)
                .map(method -> plain(key, method.applied(settings)))
                .distinct()
                .toList();
        return values.isEmpty() ? plain(key, settings) : values.size() == 1 ? values.get(0) : "auto";
    }

    private static <T> Object plain(Setting<T> key, Settings settings) {
        return settings.find(key).map(key::plain).orElse("auto");
    }

    private static List<Setting<?>> used(List<Estimator> methods, Settings settings) {
        Map<String, Setting<?>> own = new TreeMap<>();
        for (Estimator method : methods) {
            for (Setting<?> key : method.settings()) {
                own.put(key.name(), key);
            }
        }
        List<Setting<?>> used = new ArrayList<>(OutcomeModel.SETTINGS);
        Settings.REPORTING.stream().filter(settings.given()::contains).forEach(used::add);
        used.addAll(own.values());
        return used;
    }
}
