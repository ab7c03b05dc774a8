package org.bimm.sampler.internal.imputation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.internal.IndexSort;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.stage.Imputation;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Who is imputed, from which draws and by what rule. Immutable, and shared by all threads. */
public final class ImputationPlan {
    /** The pilot of n draws has this many times √n. The error that it adds is then a small share of their Monte Carlo error. */
    private static final double PILOT_PER_ROOT = 3;

    private static final int MOST_PILOT = 500;

    private final Trial trial;
    private final List<UnswitchedHazard> arms;
    private final Imputation rule;
    private final boolean drawsPaths;
    private final long seed;
    private final int[] moving;
    private final double[] observedTimes;
    private final boolean[] observedEvents;

    /** By the place of its first patient among the {@link #moving}, what a group has drawn. */
    private final Map<Integer, CourseImputer.Kept> kept = Collections.synchronizedMap(new HashMap<>());

    private ImputationPlan(Trial trial, List<UnswitchedHazard> arms, Imputation rule, boolean drawsPaths, long seed) {
        this.trial = trial;
        this.arms = arms;
        this.rule = rule;
        this.drawsPaths = drawsPaths;
        this.seed = seed;
        observedTimes = new double[trial.size()];
        observedEvents = new boolean[trial.size()];
        for (int row = 0; row < trial.size(); row++) {
            observedTimes[row] = trial.patient(row).time();
            observedEvents[row] = trial.patient(row).event();
        }
        moving = arms.stream()
                .flatMapToInt(arm -> IntStream.concat(
                                Arrays.stream(switchers(arm.data())),
                                Arrays.stream(arm.data().earlySwitchers()))
                        .map(place -> row(arm.data().arm(), place)))
                .toArray();
    }

    /** Plans the imputation of a sorted trial. */
    public static ImputationPlan of(Trial trial, List<UnswitchedHazard> arms, Imputation rule, long seed) {
        return new ImputationPlan(trial, arms, rule, true, seed);
    }

    /** Returns the same from a single draw: the posterior mean. */
    public ImputationPlan atMean() {
        return new ImputationPlan(
                trial, arms.stream().map(UnswitchedHazard::atMean).toList(), rule, drawsPaths, seed);
    }

    /** Returns a plan without random numbers, so that a refit depends on the hazards alone. Early switchers stay as they were observed. */
    public ImputationPlan withoutRandomness() {
        return new ImputationPlan(trial, arms, Imputation.mapCensoredTimes(), false, seed);
    }

    /** Returns whether imputing may take random numbers. */
    public boolean isRandom() {
        return !rule.equals(Imputation.mapCensoredTimes())
                || (drawsPaths
                        && arms.stream()
                                .anyMatch(arm -> arm.data().earlySwitchers().length > 0
                                        || arm.draws().model().paths().isPresent()));
    }

    public Trial trial() {
        return trial;
    }

    public List<UnswitchedHazard> arms() {
        return arms;
    }

    /** Returns the number of draws. */
    public int draws() {
        return arms.get(0).draws().size();
    }

    /** Returns how many of the first draws a search imputes at each log hazard ratio that it tries. */
    public int pilot() {
        return Math.min(Math.min(MOST_PILOT, draws()), (int) (PILOT_PER_ROOT * Math.sqrt(draws())));
    }

    /** Returns whether the hazard ratio feeds back into its own imputation. */
    public boolean usesEffect() {
        return arms.stream().anyMatch(UnswitchedHazard::usesEffect);
    }

    /** Returns the rows of the patients who are imputed. */
    public int[] moving() {
        return moving.clone();
    }

    /** Returns whether any of them is in this arm. */
    public boolean moves(Arm arm) {
        return Arrays.stream(moving).anyMatch(row -> trial.patient(row).arm() == arm);
    }

    /** Returns for each of them the time that is never passed, and at which they may be censored in draw after draw. */
    public double[] limits() {
        double longest = Arrays.stream(observedTimes).max().orElseThrow();
        return Arrays.stream(moving).mapToDouble(row -> limit(row, longest)).toArray();
    }

    /** Returns a new imputer. */
    public Imputer imputer() {
        List<SwitcherImputer.Group> groups = new ArrayList<>();
        int offset = 0;
        for (UnswitchedHazard arm : arms) {
            int[] places = switchers(arm.data());
            groups.add(new SwitcherImputer.Group(arm, imputerOf(arm, places, offset), offset));
            offset += places.length;
            int[] early = arm.data().earlySwitchers();
            if (drawsPaths && early.length > 0) {
                double[] ends = Arrays.copyOfRange(limits(), offset, offset + early.length);
                groups.add(new SwitcherImputer.Group(
                        arm, new CourseImputer(new EarlyPaths(arm, trial, ends), keptAt(offset), ends, null), offset));
            }
            offset += early.length;
        }
        return new SwitcherImputer(
                Arrays.stream(moving).mapToObj(trial::patient).toList(), groups, seed);
    }

    /** This is the one place that chooses between the tuned paths and the plain one. */
    private GroupImputer imputerOf(UnswitchedHazard arm, int[] places, int offset) {
        boolean completes = rule.equals(Imputation.completeCensoredTimes());
        if (!completes && !rule.equals(Imputation.mapCensoredTimes())) {
            return new PlainImputer(rule, arm, places);
        }
        return arm.draws()
                .model()
                .paths()
                .filter(unused -> drawsPaths && places.length > 0)
                .<GroupImputer>map(drawer -> new CourseImputer(
                        new LatePaths(arm, places, completes, drawer),
                        keptAt(offset),
                        Arrays.copyOfRange(limits(), offset, offset + places.length),
                        completes ? null : eventsFrom(offset)))
                .orElseGet(() -> new TunedImputer(arm, places, completes));
    }

    private CourseImputer.Kept keptAt(int offset) {
        return kept.computeIfAbsent(offset, unused -> new CourseImputer.Kept(pilot()));
    }

    /** Returns the observed events of the moving patients, from a place on. */
    private boolean[] eventsFrom(int offset) {
        boolean[] events = new boolean[moving.length - offset];
        for (int i = 0; i < events.length; i++) {
            events[i] = observedEvents[moving[offset + i]];
        }
        return events;
    }

    /** Returns the whole trial as this imputer last left it. */
    public AdjustedData data(Imputer imputer) {
        return data(imputer.times(), imputer.events());
    }

    /** Returns the whole trial, given the times and events of the {@link #moving} patients. */
    public AdjustedData data(double[] time, boolean[] event) {
        return AdjustedData.counterfactual(trial, times(time), events(event));
    }

    /** Returns one arm of it. */
    public SurvivalData rows(Imputer imputer, Arm arm) {
        int from = row(arm, 0);
        int to = arm == Arm.CONTROL ? row(Arm.EXPERIMENTAL, 0) : trial.size();
        double[] time = Arrays.copyOfRange(observedTimes, from, to);
        boolean[] event = Arrays.copyOfRange(observedEvents, from, to);
        double[] imputedTime = imputer.times();
        boolean[] imputedEvent = imputer.events();
        for (int slot = 0; slot < moving.length; slot++) {
            if (moving[slot] >= from && moving[slot] < to) {
                time[moving[slot] - from] = imputedTime[slot];
                event[moving[slot] - from] = imputedEvent[slot];
            }
        }
        return SurvivalData.of(time, event);
    }

    private double[] times(double[] imputed) {
        double[] all = observedTimes.clone();
        for (int slot = 0; slot < moving.length; slot++) {
            all[moving[slot]] = imputed[slot];
        }
        return all;
    }

    private boolean[] events(boolean[] imputed) {
        boolean[] all = observedEvents.clone();
        for (int slot = 0; slot < moving.length; slot++) {
            all[moving[slot]] = imputed[slot];
        }
        return all;
    }

    /** Returns the places in their arm of those who switched at or after progression, in order of time since progression. */
    private static int[] switchers(ArmData arm) {
        List<Patient> patients = arm.patients();
        int[] places = IntStream.range(0, patients.size())
                .filter(i -> patients.get(i).switched() && !arm.isEarlySwitcher(i))
                .toArray();
        double[] afterProgression = Arrays.stream(places)
                .mapToDouble(i -> Transition.DEATH_AFTER_SWITCH.exit(patients.get(i)))
                .toArray();
        return Arrays.stream(IndexSort.of(afterProgression)).map(k -> places[k]).toArray();
    }

    /** A path that is drawn afresh needs an end even where the cutoff is unknown. */
    private double limit(int row, double longestFollowUp) {
        Patient patient = trial.patient(row);
        ArmData arm = arms.get(patient.arm().indicator()).data();
        boolean mapped = !arm.isEarlySwitcher(row - row(patient.arm(), 0));
        double limit = Completion.limit(patient);
        if (mapped) {
            return rule.equals(Imputation.completeCensoredTimes()) ? limit : Patient.NEVER;
        }
        return limit < Patient.NEVER ? limit : longestFollowUp;
    }

    /** A sorted trial has its control patients first. */
    private int row(Arm arm, int place) {
        return arm == Arm.CONTROL ? place : arms.get(0).data().patients().size() + place;
    }
}
