package org.bimm.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.bimm.InvalidInputException;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Maps;
import org.bimm.internal.Reasons;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.StackedTrials;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A trial design and the hazards behind it, at one or more rates of switching; or trials that were simulated elsewhere.
 * Immutable. Its keys are those of the TOML format, which {@link ScenarioReader} reads and the manual describes.
 */
public final class Scenario {
    private final String name;
    private final TrialSource source;
    private final Map<String, Object> values;
    private final List<Double> pi2;

    private final @Nullable ScenarioText text;
    private final Map<String, Object> varied;

    private Scenario(
            String name,
            TrialSource source,
            Map<String, Object> values,
            List<Double> pi2,
            @Nullable ScenarioText text,
            Map<String, Object> varied) {
        this.name = name;
        this.source = source;
        this.values = values;
        this.pi2 = List.copyOf(pi2);
        this.text = text;
        this.varied = varied;
    }

    static Scenario of(String name, ScenarioText text, Map<String, Object> varied) {
        ScenarioKeys keys = text.keys();
        TrialDesign design = new TrialDesign(name, keys);
        return new Scenario(name, design, keys.finish(), design.pi2, text, varied);
    }

    /**
     * Returns a scenario of someone else's trials, named after their file. Its one rate of switching is NaN, as are the true
     * values that it is not given.
     */
    public static Scenario ofTrials(StackedTrials trials, double trueHazardRatio) {
        return ofTrials(trials, trueHazardRatio, Double.NaN);
    }

    /** Returns the same with the control arm's true restricted mean, at the horizon that a study will use. */
    public static Scenario ofTrials(StackedTrials trials, double trueHazardRatio, double trueControlMean) {
        return ofTrials(trials, trueHazardRatio, new TrueCurves(trueControlMean, Double.NaN, Double.NaN, Double.NaN));
    }

    /** Returns the same with what is known of the true curves, at the horizon that a study will use. */
    public static Scenario ofTrials(StackedTrials trials, double trueHazardRatio, TrueCurves curves) {
        if (!(trueHazardRatio > 0 && Double.isFinite(trueHazardRatio))) {
            throw new InvalidInputException("`true-hr` is " + Text.exact(trueHazardRatio)
                    + ": give the hazard ratio without switching, such as 0.6, and not its logarithm.");
        }
        Map<String, Object> values = Maps.ordered("true_hr", trueHazardRatio);
        trials.files().forEach(file -> values.put(file.role() + "_sha256", file.sha256()));
        LoadedTrial first = trials.load(1);
        values.put("reading", Reasons.inReplicate(1, first.notes()));
        values.put("columns", first.columns());
        values.put("control", first.label(Arm.CONTROL));
        values.put("experimental", first.label(Arm.EXPERIMENTAL));
        String name = trials.files().get(0).name().replaceFirst(".*[/\\\\]", "").replaceFirst("(?<=.)\\.[^.]*$", "");
        return new Scenario(
                name, new Supplied(trials, trueHazardRatio, curves), values, List.of(Double.NaN), null, Map.of());
    }

    /** Returns the name: the built-in one, or the file's without its ending. */
    public String name() {
        return name;
    }

    /** Returns the chances that a control patient takes up the switch, at progression or when it is offered to all. */
    public List<Double> pi2() {
        return pi2;
    }

    /** Returns a copy at these rates of switching. */
    public Scenario withPi2(List<Double> shares) {
        design().requireShares(shares);
        Map<String, Object> changed = new LinkedHashMap<>(values);
        changed.put("crossover.pi2", List.copyOf(shares));
        return new Scenario(name, source, changed, shares, text, varied);
    }

    /**
     * Returns a copy with another value, in TOML, of a dotted key such as {@code trial.control}. {@code trial.patients} sets
     * both arms, in their ratio.
     */
    public Scenario with(String key, String value) {
        return with(Map.of(key, value));
    }

    /**
     * Returns a copy with several keys changed as by {@link #with(String, String)}. It is checked once, after all
     * have changed.
     */
    public Scenario with(Map<String, String> changes) {
        if (changes.isEmpty()) {
            return this;
        }
        design();
        Map<String, JsonNode> nodes = new LinkedHashMap<>();
        Map<String, Object> more = new LinkedHashMap<>(varied);
        changes.forEach((key, value) -> {
            JsonNode node = Toml.value(key, value);
            nodes.put(key, node);
            more.put(key, node.isNumber() ? node.numberValue() : node.isTextual() ? node.asText() : value);
        });
        Scenario changed = of(name, Objects.requireNonNull(text).with(nodes), more);
        return changes.containsKey("crossover.pi2") ? changed : changed.withPi2(pi2);
    }

    /** Returns the keys that {@link #with} has changed, with their values. */
    public Map<String, Object> varied() {
        return Collections.unmodifiableMap(varied);
    }

    /** Returns the name, and any keys that were varied. */
    public String label() {
        return varied.isEmpty()
                ? name
                : name + " "
                        + varied.entrySet().stream()
                                .map(key -> key.getKey() + "=" + key.getValue())
                                .collect(Collectors.joining(" "));
    }

    /** Returns whether patients switch even at π2 = 0: before progression, or in the experimental arm. */
    public boolean switchesOtherwise() {
        return source instanceof TrialDesign design && design.switchesOtherwise();
    }

    /** Returns every key's value, defaults included, by its dotted name. */
    public Map<String, Object> values() {
        return Collections.unmodifiableMap(values);
    }

    /** Returns the file of trials, if they were simulated elsewhere. */
    public Optional<StackedTrials> suppliedTrials() {
        return source instanceof Supplied supplied ? Optional.of(supplied.trials()) : Optional.empty();
    }

    /** Returns an arm's model without switching, for a patient with frailty 1, and covariate and marker 0. */
    public ThreeStateModel model(Arm arm) {
        return design().model(arm);
    }

    /**
     * Simulates one trial. The same seed and replicate give the same patients at every π2, so that only the switching
     * differs.
     */
    public Trial simulate(double share, long seed, int replicate) {
        return source.trial(share, seed, replicate);
    }

    TrialSource source() {
        return source;
    }

    TrialDesign design() {
        if (source instanceof TrialDesign design) {
            return design;
        }
        throw new InvalidInputException("The trials of " + Text.quote(name)
                + " come from a file, so they have no hazards or rate of switching to set: leave that out.");
    }

    private record Supplied(StackedTrials trials, double hazardRatio, TrueCurves given) implements TrialSource {
        @Override
        public Trial trial(double pi2, long seed, int replicate) {
            return trials.load(replicate).trial();
        }

        @Override
        public Truth truth(double pi2) {
            return new Truth(pi2 == 0 ? hazardRatio : Double.NaN, Double.NaN, Double.NaN, Double.NaN, "given");
        }

        @Override
        public Truth withoutSwitching() {
            return truth(0);
        }

        @Override
        public TrueCurves curves(double horizon) {
            return given.checked(horizon);
        }
    }
}
