package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.model.internal.Acceptance;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.LogDensities;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.sampler.internal.posterior.RiskSteps;
import org.bimm.survival.internal.Columns;
import org.jspecify.annotations.Nullable;

/**
 * The model of the confounders that change after progression, from which a switcher's path without the switch is drawn (the g-formula of
 * Robins 1986). Its part of the state holds each confounder's parameters, and then the effect of a switch that goes through them. Immutable.
 */
public final class ConfounderPaths {
    /** A number with up to this many values is modelled as a category. */
    private static final int FEW_VALUES = 6;

    /** The effect through the confounders is averaged over up to this many switchers in each draw. */
    private static final int MOST_COMPARED = 40;

    private final RiskRows rows;
    private final SwitchedRows switched;
    private final List<ConfounderProcess> processes;
    private final List<String> names;

    /** The confounders that change too seldom for a model. */
    private final List<RiskRows.Confounder> unmodelled;

    /** Whether this is the model of the first state, which has no effect through the confounders. */
    private final boolean beforeProgression;

    /** Where each process's parameters start within this part of the state, and where the last ends. */
    private final int[] offsets;

    /** By patient, their first row after the switch; −1 if they did not switch. */
    private final int[] firstSwitched;

    /** The last rows of evenly spaced switchers who died, or of any switchers if none did. */
    private final int[] compared;

    private final @Nullable SingleWalk single;

    /**
     * Why some confounders keep their observed values.
     *
     * @param names those confounders
     * @param reason a clause
     * @param remedy a sentence
     */
    public record Obstacle(List<String> names, String reason, String remedy) {}

    private ConfounderPaths(
            RiskRows rows,
            List<ConfounderProcess> processes,
            List<String> names,
            List<RiskRows.Confounder> unmodelled,
            ArmData data,
            boolean beforeProgression) {
        this.beforeProgression = beforeProgression;
        this.rows = rows;
        this.processes = processes;
        this.names = names;
        this.unmodelled = unmodelled;
        offsets = new int[processes.size() + 1];
        for (int c = 0; c < processes.size(); c++) {
            offsets[c + 1] = offsets[c] + processes.get(c).parameters().size();
        }
        switched = new SwitchedRows(rows, data.cuts());
        firstSwitched = rows.firstSwitchedRows(data.patients().size());
        int[] last = IntStream.range(0, rows.size())
                .filter(row -> rows.switched[row] == 1 && !rows.continuesAfter(row))
                .toArray();
        int[] dead = Arrays.stream(last).filter(row -> rows.event[row]).toArray();
        compared = Stats.thinned(dead.length > 0 ? dead : last, MOST_COMPARED);
        single = processes.size() == 1 && unmodelled.isEmpty() && processes.get(0) instanceof NormalProcess number
                ? new SingleWalk(rows, number, firstSwitched)
                : null;
    }

    /**
     * Models the confounders that change within these rows, if any does and somebody switched. Those that keep their observed values go to
     * the listener: one that is measured too seldom, or all of them if an interaction changes.
     */
    public static Optional<ConfounderPaths> of(RiskRows rows, ArmData data, Consumer<Obstacle> obstacle) {
        return data.switchers() == 0 ? Optional.empty() : of(rows, data, false, obstacle);
    }

    /** Models them in the same way before progression, on the time since entry, if somebody switched then. The rows are those after it. */
    public static Optional<ConfounderPaths> beforeProgression(
            RiskRows rows, ArmData data, Consumer<Obstacle> obstacle) {
        return rows.firstState.flatMap(earlier -> of(earlier, data, true, obstacle));
    }

    private static Optional<ConfounderPaths> of(
            RiskRows rows, ArmData data, boolean beforeProgression, Consumer<Obstacle> obstacle) {
        List<RiskRows.Confounder> changing = rows.confounders.stream()
                .filter(each -> rows.changesOf(each.first(), each.columns()).length > 0)
                .toList();
        List<String> all = changing.stream().map(RiskRows.Confounder::name).toList();
        Optional<String> interaction =
                all.stream().filter(name -> name.contains(":")).findFirst();
        if (interaction.isPresent()) {
            obstacle.accept(new Obstacle(
                    all,
                    "the interaction " + Text.quote(interaction.get()) + " changes over time",
                    "To have the paths imputed, leave the interaction out of `switch-covariates`."));
            return Optional.empty();
        }
        List<ConfounderProcess> processes = new ArrayList<>();
        List<RiskRows.Confounder> unmodelled = new ArrayList<>();
        int[] earlier = {};
        for (RiskRows.Confounder each : changing) {
            if (!isNumber(rows, each)) {
                processes.add(new JumpProcess(rows, each));
            } else if (NormalProcess.laterChanges(rows, rows.changesOf(each.first(), 1)).length
                    < NormalProcess.FEWEST_CHANGES) {
                unmodelled.add(each);
                obstacle.accept(new Obstacle(
                        List.of(each.name()),
                        "it is measured too seldom " + (beforeProgression ? "before" : "after") + " progression",
                        "Its path can be imputed if it is grouped into categories."));
            } else {
                processes.add(new NormalProcess(
                        rows, each.first(), earlier, data.patients().size()));
                earlier = IntStream.concat(Arrays.stream(earlier), IntStream.of(each.first()))
                        .toArray();
            }
        }
        if (processes.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new ConfounderPaths(
                rows,
                processes,
                changing.stream()
                        .filter(each -> !unmodelled.contains(each))
                        .map(RiskRows.Confounder::name)
                        .toList(),
                unmodelled,
                data,
                beforeProgression));
    }

    /** Returns whether a confounder is modelled as a number, rather than as a category. */
    static boolean isNumber(RiskRows rows, RiskRows.Confounder confounder) {
        return confounder.columns() == 1
                && Arrays.stream(rows.columns.get(confounder.first()))
                                .distinct()
                                .limit(FEW_VALUES + 1)
                                .count()
                        > FEW_VALUES;
    }

    /** Returns the confounders that are modelled. */
    public List<String> names() {
        return names;
    }

    /** Returns those of them that were never seen to change after a switch, as when visits stop there. */
    public List<String> unseenAfterSwitch() {
        return rows.confounders.stream()
                .filter(each -> names.contains(each.name())
                        && Arrays.stream(rows.changesOf(each.first(), each.columns()))
                                .noneMatch(row -> rows.switched[row - 1] == 1))
                .map(RiskRows.Confounder::name)
                .toList();
    }

    /** Returns what the checks of this model need, for states of a shared shape that has it. */
    public PathModel partsIn(SharedShape model) {
        return new PathModel(model, this, rows, processes);
    }

    List<String> parameters() {
        Stream<String> own = processes.stream().flatMap(process -> process.parameters().stream());
        return (beforeProgression ? own.map(name -> "early_" + name) : Stream.concat(own, Stream.of("mediated_effect")))
                .toList();
    }

    /** Returns the number of {@link #parameters}. */
    int size() {
        return offsets[processes.size()] + (beforeProgression ? 0 : 1);
    }

    /** Adds to one draw's log densities those of this model's part of its state, which starts at a place. */
    void addLogDensities(double[] state, int first, LogDensities all, int draw) {
        for (int c = 0; c < processes.size(); c++) {
            all.prior("confounder_paths")[draw] += processes.get(c).logPrior(state, first + offsets[c]);
            all.likelihood[draw] += processes.get(c).logLikelihood(state, first + offsets[c]);
        }
    }

    /** Returns a drawer for states that hold the hazard's regression coefficients α, and this model's part, from these places on. */
    Drawer drawer(int firstCoefficient, int firstParameter) {
        return new Drawer(firstCoefficient, firstParameter);
    }

    /** One thread's means of drawing paths and, in a chain, of updating the parameters. */
    final class Drawer implements PathDrawer {
        private final int firstCoefficient;
        private final int firstParameter;
        private final double[] alpha = new double[rows.columns.size()];
        private final double[] due = new double[processes.size() + unmodelled.size()];
        private final ConfounderProcess.Dynamics[] dynamics = new ConfounderProcess.Dynamics[due.length];
        private double[] state = {};
        private SingleWalk.@Nullable Draw walk;

        private Drawer(int firstCoefficient, int firstParameter) {
            this.firstCoefficient = firstCoefficient;
            this.firstParameter = firstParameter;
            for (int c = 0; c < unmodelled.size(); c++) {
                dynamics[processes.size() + c] = new ObservedChanges(rows, unmodelled.get(c));
            }
        }

        @Override
        public void load(double[] loaded) {
            state = loaded;
            for (int c = 0; c < processes.size(); c++) {
                dynamics[c] = processes.get(c).under(loaded, firstParameter + offsets[c]);
            }
            Arrays.setAll(alpha, j -> loaded[firstCoefficient + j] * rows.scales.get(j));
            walk = single == null ? null : single.under(loaded, firstParameter, alpha);
        }

        @Override
        public void observed(int patient, RiskPath into) {
            into.clear();
            int row = firstSwitched[patient];
            do {
                double predictor = 0;
                for (int j = 0; j < alpha.length; j++) {
                    predictor += alpha[j] * rows.columns.get(j)[row];
                }
                into.add(rows.start[row], Math.exp(predictor));
            } while (rows.continuesAfter(row++));
        }

        @Override
        public void observedHazards(double[] into) {
            switched.cumulativeHazards(state, alpha, into);
        }

        @Override
        public void unswitched(int patient, double until, UniformRandomProvider random, RiskSteps into) {
            if (walk != null) {
                walk.unswitched(patient, until, random, into);
            } else {
                follow(new ConfounderProcess.Course(rows, firstSwitched[patient], false, random), until, into);
            }
        }

        /** Returns the tuned form of the courses under the loaded state, if there is one. */
        Optional<SingleWalk.Draw> walk() {
            return Optional.ofNullable(walk);
        }

        /** Draws a course on, up to a time or for as long as its risk is needed. */
        void follow(ConfounderProcess.Course course, double until, RiskSteps into) {
            boolean goesOn = true;
            while (goesOn) {
                goesOn = into.take(course.time, riskOf(course)) && advance(course, until);
            }
        }

        /** Returns the mean difference that a switch makes to x·α by the end of follow-up. Both courses take the same random numbers. */
        private double mediatedEffect(UniformRandomProvider random) {
            double sum = 0;
            for (int row : compared) {
                long seed = random.nextLong();
                sum += walk != null
                        ? walk.switchEffectAt(rows.patient[row], rows.stop[row], new SplitMix64(seed))
                        : atEnd(row, true, seed) - atEnd(row, false, seed);
            }
            return sum / compared.length;
        }

        /** Returns x·α at the end of a switcher's last row, on a course with or without their switch. */
        double atEnd(int lastRow, boolean switches, long seed) {
            ConfounderProcess.Course course = new ConfounderProcess.Course(
                    rows, firstSwitched[rows.patient[lastRow]], switches, new SplitMix64(seed));
            boolean changed = true;
            while (changed) {
                changed = advance(course, rows.stop[lastRow]);
            }
            return Columns.dot(alpha, course.now);
        }

        /** Returns what multiplies the hazard of death at a course's present time. */
        double riskOf(ConfounderProcess.Course course) {
            return Math.exp(Columns.dot(alpha, course.now));
        }

        /** Moves to the next change, and returns false if there is none before this time. */
        boolean advance(ConfounderProcess.Course course, double until) {
            double next = Double.POSITIVE_INFINITY;
            for (int c = 0; c < due.length; c++) {
                due[c] = dynamics[c].nextChange(course);
                next = due[c] < next ? due[c] : next;
            }
            if (!(next < until)) {
                return false;
            }
            course.time = next;
            System.arraycopy(course.now, 0, course.before, 0, course.now.length);
            for (int c = 0; c < due.length; c++) {
                if (!Times.before(next, due[c])) {
                    dynamics[c].change(course);
                }
            }
            return true;
        }
    }

    /** One chain's sampler of this model's part of the state. */
    final class Sampler {
        private final List<ConfounderProcess.Step> steps;
        private final Drawer drawer;
        private final UniformRandomProvider random;
        private boolean warm;

        Sampler(Drawer drawer, UniformRandomProvider random) {
            this.drawer = drawer;
            this.random = random;
            steps = processes.stream().map(process -> process.sampler(random)).toList();
        }

        /** Updates the parameters, and after warm-up works out the effect through the confounders, given the state's α. */
        void step(double[] state) {
            for (int c = 0; c < steps.size(); c++) {
                steps.get(c).update(state, drawer.firstParameter + offsets[c]);
            }
            if (warm && !beforeProgression) {
                drawer.load(state);
                state[drawer.firstParameter + offsets[steps.size()]] = drawer.mediatedEffect(random);
            }
        }

        void endWarmup() {
            warm = true;
            steps.forEach(step -> step.acceptance().ifPresent(Acceptance::reset));
        }

        void addAcceptanceRates(Map<String, Double> rates) {
            for (int c = 0; c < steps.size(); c++) {
                String name = (beforeProgression ? "early_path_" : "path_") + names.get(c);
                steps.get(c).acceptance().ifPresent(count -> rates.put(name, count.rate()));
            }
        }
    }
}
