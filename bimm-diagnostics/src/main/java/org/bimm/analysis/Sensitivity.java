package org.bimm.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.sampler.BimmSettings;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** How a BIMM method's estimate moves as its assumptions are changed, one at a time. */
public final class Sensitivity {
    /** The largest effect modifier that is tried. */
    public static final double LARGEST_MODIFIER = 2;

    private static final List<Integer> PIECES = List.of(1, 2, 3, 5, 8);
    private static final List<Double> SHAPES = List.of(0.1, 1.0, 5.0);
    private static final List<Double> BRIDGE_SDS = List.of(0.0, 0.25, 1.0, Double.POSITIVE_INFINITY);
    private static final List<Double> WEIGHTS = List.of(0.0, 0.1, 0.5, 1.0);

    private static final String AS_GIVEN = "none";

    /** The variations that change the model of the observed data, and so can be compared by cross-validation. */
    private static final Set<String> MODELS =
            Set.of(AS_GIVEN, BimmSettings.PIECES.name(), BimmSettings.PRIOR_SHAPE.name(), BimmSettings.MODEL.name());

    private static final int MODIFIER_STEPS = 8;
    private static final double TIPPING_TOLERANCE = 0.01;
    private static final int MOST_RUNS = 100;

    private final Reanalysis runs;
    private final Estimator method;
    private final Settings settings;
    private final Settings base;
    private final List<Variation> variations = new ArrayList<>();
    private final Map<Setting<Double>, NavigableMap<Double, Estimate>> scanned = new HashMap<>();
    private final boolean variesModifier;
    private final OptionalDouble tippingPoint;
    private final boolean variesConfounding;
    private final OptionalDouble confoundingTippingPoint;

    /**
     * One analysis.
     *
     * @param setting the flag that was changed, without its hyphens; {@code none} for the analysis as given
     * @param value its value
     * @param result what came of it, and for a model its self-checks and {@link Loo}
     */
    public record Variation(String setting, String value, Result result) {
        /** Returns whether this is one of the models of the observed data, as against an assumption that they cannot test. */
        public boolean isModel() {
            return MODELS.contains(setting);
        }
    }

    private record Change(String setting, String value, Supplier<Result> run) {}

    private Sensitivity(
            Trial trial, Estimator method, Settings settings, List<HazardModel> models, boolean summarises) {
        if (!method.settings().contains(BimmSettings.PIECES)
                && !method.settings().contains(BimmSettings.MODEL)) {
            throw new InvalidInputException(
                    method.name() + " has no cuts, prior or model to vary: choose a BIMM method.");
        }
        this.method = method;
        this.settings = settings;
        runs = new Reanalysis(trial, method, settings, summarises);
        base = runs.shortened();
        variations.add(new Variation(AS_GIVEN, "", runs.given()));
        vary(ofModel(models));
        variesModifier = varies(Assumption.EFFECT_MODIFIER, Settings.EFFECT_MODIFIER);
        tippingPoint = variesModifier
                ? scan(
                        Settings.EFFECT_MODIFIER,
                        grid(0, LARGEST_MODIFIER, MODIFIER_STEPS),
                        x -> x,
                        settings.get(Settings.EFFECT_MODIFIER))
                : OptionalDouble.empty();
        variesConfounding = varies(Assumption.HIDDEN_CONFOUNDING, BimmSettings.HIDDEN_CONFOUNDING);
        confoundingTippingPoint = variesConfounding
                ? scan(
                        BimmSettings.HIDDEN_CONFOUNDING,
                        grid(-3, 3, 6),
                        x -> Math.pow(2, x),
                        Math.log(settings.get(BimmSettings.HIDDEN_CONFOUNDING)) / Math.log(2))
                : OptionalDouble.empty();
    }

    /**
     * Varies each of the {@link Assumptions} that the fit has: the number of pieces, the prior's shape, the model among those given, the
     * bridge's scale and a cohort's weight; hidden confounding R from 1/8 to 8; and d, the switchers' log effect as a multiple of the
     * overall one, from 0 to 2.
     *
     * @throws InvalidInputException if the method has no hazards to sample
     */
    public static Sensitivity of(Trial trial, Estimator method, Settings settings, List<HazardModel> models) {
        return new Sensitivity(trial, method, settings, models, true);
    }

    /**
     * Gives the same estimates as {@link #of}, much sooner. The results have no survival summaries, and those that vary an
     * untestable assumption do not repeat the checks of the model.
     */
    public static Sensitivity ofEstimates(Trial trial, Estimator method, Settings settings, List<HazardModel> models) {
        return new Sensitivity(trial, method, settings, models, false);
    }

    /** Returns the method. */
    public Estimator method() {
        return method;
    }

    /** Returns the settings that the variations start from. */
    public Settings settings() {
        return settings;
    }

    /** Returns the analysis as given, and then each variation. */
    public List<Variation> variations() {
        return Collections.unmodifiableList(variations);
    }

    /** Returns whether d was varied, as it is where there is a bridge or everyone switched. */
    public boolean variesModifier() {
        return variesModifier;
    }

    /** Returns the d, nearest the one assumed, at which the interval starts or stops excluding 1. */
    public OptionalDouble tippingPoint() {
        return tippingPoint;
    }

    /** Returns whether hidden confounding was varied, as it is where the fit learns from patients who had not switched. */
    public boolean variesConfounding() {
        return variesConfounding;
    }

    /** Returns the hidden confounding R, nearest the one assumed, at which the interval starts or stops excluding 1. */
    public OptionalDouble confoundingTippingPoint() {
        return confoundingTippingPoint;
    }

    /** Returns the estimate at each hidden confounding R that was tried and gave one. */
    public NavigableMap<Double, Estimate> byHiddenConfounding() {
        return Collections.unmodifiableNavigableMap(
                scanned.getOrDefault(BimmSettings.HIDDEN_CONFOUNDING, new TreeMap<>()));
    }

    private boolean varies(Assumption assumption, Setting<?> key) {
        return runs.assumptions().has(assumption) && method.settings().contains(key);
    }

    private List<Change> ofModel(List<HazardModel> models) {
        List<Change> changes = new ArrayList<>();
        if (varies(Assumption.PIECES, BimmSettings.PIECES)) {
            PIECES.forEach(pieces ->
                    changes.add(change(BimmSettings.PIECES, pieces, base.without(BimmSettings.CUTS), runs::ofModel)));
        }
        if (varies(Assumption.PRIOR_SHAPE, BimmSettings.PRIOR_SHAPE)) {
            SHAPES.forEach(shape -> changes.add(
                    change(BimmSettings.PRIOR_SHAPE, shape, base.without(BimmSettings.PRIOR), runs::ofModel)));
        }
        if (varies(Assumption.HAZARD_MODEL, BimmSettings.MODEL)) {
            Settings wholeChains = base.with(BimmSettings.DRAWS, settings.get(BimmSettings.DRAWS));
            models.stream()
                    .filter(model -> !isAsGiven(BimmSettings.MODEL, model))
                    .filter(model -> method.refusals(settings.with(BimmSettings.MODEL, model))
                            .isEmpty())
                    .forEach(model -> changes.add(change(BimmSettings.MODEL, model, wholeChains, runs::ofModel)));
        }
        if (varies(Assumption.BRIDGE_SCALE, BimmSettings.BRIDGE_SD)) {
            changes.addAll(ofBridge());
        }
        if (varies(Assumption.COHORT_WEIGHT, BimmSettings.BORROW)) {
            WEIGHTS.forEach(weight -> changes.add(change(BimmSettings.BORROW, weight, base, runs::ofEvidence)));
        }
        return changes;
    }

    /** Where an arm was given a bridge of its own, each arm's is varied while the other's stays. */
    private List<Change> ofBridge() {
        Settings applied = method.applied(settings);
        Map<Arm, Double> given = applied.get(BimmSettings.ARM_BRIDGE_SDS);
        if (given.isEmpty()) {
            return BRIDGE_SDS.stream()
                    .map(sd -> change(BimmSettings.BRIDGE_SD, sd, base, runs::ofUntestable))
                    .toList();
        }
        List<Change> changes = new ArrayList<>();
        for (Arm arm : applied.get(Settings.ADJUST).arms()) {
            for (double sd : BRIDGE_SDS) {
                Map<Arm, Double> sds = new EnumMap<>(given);
                sds.put(arm, sd);
                changes.add(new Change(
                        BimmSettings.BRIDGE_SD.name(),
                        arm.label() + "=" + label(sd),
                        run(BimmSettings.ARM_BRIDGE_SDS, sds, base, runs::ofUntestable)));
            }
        }
        return changes;
    }

    private <T> boolean isAsGiven(Setting<T> key, T value) {
        return method.applied(settings).find(key).equals(Optional.of(value));
    }

    private <T> Change change(Setting<T> key, T value, Settings others, Function<Settings, Result> analysis) {
        return new Change(key.name(), label(value), run(key, value, others, analysis));
    }

    /** The value that was given needs no second run. */
    private <T> Supplier<Result> run(Setting<T> key, T value, Settings others, Function<Settings, Result> analysis) {
        return () -> isAsGiven(key, value)
                ? runs.given()
                : analysis.apply(others.with(key, value).withExecution(Execution.serial()));
    }

    private static String label(Object value) {
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? Text.brief(number.doubleValue()) : "none";
        }
        return ((HazardModel) value).name();
    }

    /** Runs them side by side, and returns their results. */
    private List<Result> vary(List<Change> changes) {
        Variation[] done = new Variation[changes.size()];
        settings.execution().run("Varying " + method.name(), done.length, () -> k -> {
            Change change = changes.get(k);
            done[k] =
                    new Variation(change.setting(), change.value(), change.run().get());
        });
        variations.addAll(List.of(done));
        return Arrays.stream(done).map(Variation::result).toList();
    }

    private static double[] grid(double from, double to, int steps) {
        return IntStream.rangeClosed(0, steps)
                .mapToDouble(k -> from + (to - from) * k / steps)
                .toArray();
    }

    /** Varies a setting, whose value is a function of the grid's, and returns the tipping point nearest to the one assumed. */
    private OptionalDouble scan(Setting<Double> key, double[] grid, DoubleUnaryOperator value, double assumed) {
        List<Result> results = vary(Arrays.stream(grid)
                .mapToObj(x -> change(key, value.applyAsDouble(x), base, runs::ofUntestable))
                .toList());
        for (int k = 0; k < grid.length; k++) {
            if (results.get(k).isEstimable()) {
                scanned.computeIfAbsent(key, unused -> new TreeMap<>())
                        .put(value.applyAsDouble(grid[k]), results.get(k).estimate());
            }
        }
        DoubleFunction<Result> at = x -> runs.estimate(base.with(key, value.applyAsDouble(x)));
        return IntStream.range(0, grid.length - 1)
                .filter(k -> results.get(k).isEstimable()
                        && results.get(k + 1).isEstimable()
                        && clearance(results.get(k)) > 0 != clearance(results.get(k + 1)) > 0)
                .mapToObj(k -> tip(at, grid[k], grid[k + 1], results.get(k), results.get(k + 1)))
                .min(Comparator.comparingDouble(x -> Math.abs(x - assumed)))
                .map(x -> OptionalDouble.of(value.applyAsDouble(x)))
                .orElse(OptionalDouble.empty());
    }

    /** The limits move smoothly, so Brent's method needs two or three more runs where bisection would need six. */
    private static double tip(DoubleFunction<Result> at, double low, double high, Result atLow, Result atHigh) {
        Map<Double, Double> known = new HashMap<>(Map.of(low, clearance(atLow), high, clearance(atHigh)));
        return new BrentSolver(TIPPING_TOLERANCE / 2)
                .solve(
                        MOST_RUNS,
                        x -> known.computeIfAbsent(x, unused -> clearance(at.apply(x))),
                        low,
                        high,
                        low
                                + (high - low)
                                        * Math.max(
                                                0.01,
                                                Math.min(
                                                        0.99,
                                                        clearance(atLow) / (clearance(atLow) - clearance(atHigh)))));
    }

    /** Returns by how much, on the log scale, the interval excludes 1. It is negative, down to −1, if it does not. */
    private static double clearance(Result result) {
        return result.isEstimable()
                ? Math.max(
                        -1,
                        Math.max(
                                result.estimate().logLower(), -result.estimate().logUpper()))
                : -1;
    }
}
