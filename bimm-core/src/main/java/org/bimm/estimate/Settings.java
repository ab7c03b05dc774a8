package org.bimm.estimate;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.survival.Ties;

/**
 * The choices that an analysis is run with, as an immutable typed map. Each method reads the keys it knows.
 *
 * <pre>{@code
 * Settings settings = Settings.defaults().with(Settings.TIES, Ties.BRESLOW).with(Settings.SEED, 42L);
 * }</pre>
 */
public final class Settings {
    /** The seed of every random number. */
    public static final Setting<Long> SEED = Setting.of("seed", 1L);
    /** The tie method of every Cox fit. */
    public static final Setting<Ties> TIES = Setting.of("ties", Ties.EFRON);
    /** The confidence level. */
    public static final Setting<Double> LEVEL = Setting.of("level", 0.95)
            .requiring(level -> level >= 0.5 && level < 1, "use a fraction from 0.5 to below 1, such as 0.95");
    /** Baseline covariates of the outcome model. */
    public static final Setting<List<String>> COVARIATES = names("covariates");
    /** Covariates whose combinations stratify the outcome model. */
    public static final Setting<List<String>> STRATA = names("strata");
    /** Whose switches are adjusted for. */
    public static final Setting<Adjust> ADJUST = Setting.of("adjust", Adjust.CONTROL);
    /** Confounders of switching. */
    public static final Setting<List<String>> SWITCH_COVARIATES = names("switch-covariates");
    /** The switchers' log effect as a multiple of the overall one, where the two are assumed to be linked. */
    public static final Setting<Double> EFFECT_MODIFIER = Setting.of("effect-modifier", 1.0)
            .requiring(k -> k >= 0 && k <= 10, "use a number from 0 to 10, such as 0.5");
    /** The number of bootstrap resamples, or 0 for none. Unless it is given, each method chooses. */
    public static final Setting<Integer> BOOTSTRAP = Setting.<Integer>automatic("bootstrap")
            .requiring(n -> n == 0 || (n >= 20 && n <= 1_000_000), "use 20 to 1000000 resamples, or 0 for none");
    /** The time up to which mean survival is restricted. By default, the {@linkplain AdjustedSurvival#of longest that the curves support}. */
    public static final Setting<Double> HORIZON = Setting.<Double>automatic("horizon")
            .requiring(t -> t > 0 && Double.isFinite(t), "use a positive time, in the unit of the trial");

    /** The times at which survival and restricted means are reported. */
    public static final Setting<List<Double>> TIMES = Setting.<List<Double>>of("times", List.of())
            .requiring(
                    times -> times.size() <= 100
                            && times.stream().allMatch(t -> t > 0 && Double.isFinite(t))
                            && times.stream().distinct().count() == times.size(),
                    "use up to 100 different positive times, in the unit of the trial");

    /** The name of the trial's unit of time, such as months. It labels text and axes, and converts nothing. */
    public static final Setting<String> TIME_UNIT = Setting.<String>automatic("time-unit")
            .requiring(
                    name -> !name.isBlank()
                            && name.length() <= 20
                            && Text.printable(name).equals(name),
                    "use a name of up to 20 characters, such as months");

    /** The settings that change only what is reported. They are recorded where they are given. */
    static final List<Setting<?>> REPORTING = List.of(TIMES, TIME_UNIT);

    private final Map<Setting<?>, Object> values;
    private final Execution execution;

    private Settings(Map<Setting<?>, Object> values, Execution execution) {
        this.values = values;
        this.execution = execution;
    }

    /** Returns every default, run on all processors. */
    public static Settings defaults() {
        return new Settings(Map.of(), Execution.parallel());
    }

    /**
     * Returns a copy with this value.
     *
     * @throws InvalidInputException if the value makes no sense
     */
    public <T> Settings with(Setting<T> key, T value) {
        Map<Setting<?>, Object> copy = new LinkedHashMap<>(values);
        key.check(value);
        copy.put(key, value instanceof List<?> list ? List.copyOf(list) : value);
        return new Settings(copy, execution);
    }

    /** Returns a copy in which this key is back at its default. */
    public Settings without(Setting<?> key) {
        Map<Setting<?>, Object> copy = new LinkedHashMap<>(values);
        copy.remove(key);
        return new Settings(copy, execution);
    }

    /** Returns a copy with every value that another was given. */
    Settings overriddenBy(Settings other) {
        Map<Setting<?>, Object> copy = new LinkedHashMap<>(values);
        copy.putAll(other.values);
        return new Settings(copy, execution);
    }

    /** Returns a copy that is run this way. */
    public Settings withExecution(Execution how) {
        return new Settings(values, how);
    }

    /** Returns the value given, else the default, else nothing. */
    @SuppressWarnings("unchecked") // with() stores only a T under a Setting<T>
    public <T> Optional<T> find(Setting<T> key) {
        T value = (T) values.get(key);
        return value != null ? Optional.of(value) : key.fallback();
    }

    /** Returns the value of a setting that has a default. */
    public <T> T get(Setting<T> key) {
        return find(key).orElseThrow();
    }

    /** Returns the keys that were given a value, in the order given. */
    public Set<Setting<?>> given() {
        return Collections.unmodifiableSet(values.keySet());
    }

    /** Returns how the work is run. */
    public Execution execution() {
        return execution;
    }

    private static Setting<List<String>> names(String flag) {
        return Setting.<List<String>>of(flag, List.of())
                .requiring(
                        names -> names.stream()
                                        .filter(name -> !name.isBlank())
                                        .map(name -> name.toLowerCase(Locale.ROOT))
                                        .distinct()
                                        .count()
                                == names.size(),
                        "name each column once");
    }
}
