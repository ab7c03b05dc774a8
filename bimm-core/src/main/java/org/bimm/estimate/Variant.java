package org.bimm.estimate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.trial.Trial;

/** A method under a label, with settings of its own that go before those that it is run with. Immutable. */
public final class Variant implements Estimator {
    /** These must be the same for all methods that are compared. */
    private static final List<Setting<?>> SHARED =
            List.of(Settings.SEED, Settings.LEVEL, Settings.HORIZON, Settings.TIMES, Settings.TIME_UNIT);

    private final String label;
    private final Estimator method;
    private final Settings own;

    private Variant(String label, Estimator method, Settings own) {
        this.label = label;
        this.method = method;
        this.own = own;
    }

    /**
     * Returns the variant.
     *
     * @throws InvalidInputException if the label could not be part of a file's name, or a setting is shared or not the method's
     */
    public static Variant of(String label, Estimator method, Settings own) {
        if (!label.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,39}")) {
            throw new InvalidInputException("`variant` has the label " + Text.quote(label)
                    + ": use up to 40 ASCII letters, digits, dots, hyphens and underscores.");
        }
        for (Setting<?> key : own.given()) {
            if (SHARED.contains(key) || !(method.settings().contains(key) || OutcomeModel.SETTINGS.contains(key))) {
                throw new InvalidInputException("The variant " + label + " sets " + key + ", which "
                        + (SHARED.contains(key) ? "all methods share" : method.name() + " does not use")
                        + ": leave it out there.");
            }
        }
        return new Variant(label, method, own);
    }

    /** Returns the method that it is a variant of. */
    public Estimator method() {
        return method;
    }

    @Override
    public String name() {
        return label;
    }

    @Override
    public MethodInfo info() {
        return method.info();
    }

    @Override
    public Standing standing() {
        return method.standing();
    }

    /** Returns the refusals of the shared settings. A refused setting of the variant's own is an error whatever else is run. */
    @Override
    public Map<Setting<?>, String> refusals(Settings settings) {
        Map<Setting<?>, String> refusals = new LinkedHashMap<>(method.refusals(applied(settings)));
        refusals.keySet().removeAll(own.given());
        return refusals;
    }

    @Override
    public Set<Setting<?>> settings() {
        return method.settings();
    }

    @Override
    public Settings applied(Settings settings) {
        return settings.overriddenBy(own);
    }

    @Override
    public int defaultResamples(Settings settings) {
        return method.defaultResamples(applied(settings));
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        return method.compute(trial, applied(settings), result);
    }

    @Override
    public Result estimate(Trial trial, Settings settings) {
        return method.estimate(trial, applied(settings));
    }

    Set<Setting<?>> changed() {
        return own.given();
    }
}
