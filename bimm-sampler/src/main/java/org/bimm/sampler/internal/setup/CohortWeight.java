package org.bimm.sampler.internal.setup;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.internal.Maps;
import org.bimm.internal.Reasons;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.LogRank;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Patient;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** How much an external cohort counts in the control arm, and how it compares with the stayers. */
public final class CohortWeight implements Output {
    private static final int GRID = 400;
    private static final double CONFLICT = 2;

    /** Rates of death this many times apart were probably measured in different units. */
    private static final double FAR_OFF = 6;

    private final Cohort cohort;
    private final SurvivalData stayers;
    private final LogRank test;
    private final double weight;
    private final boolean learnt;

    private CohortWeight(Cohort cohort, List<Patient> patients, Optional<Double> given, boolean hasStayers) {
        this.cohort = cohort;
        List<Patient> progressed = patients.stream().filter(Patient::progressed).toList();
        int own = progressed.size();
        double[] times = DoubleStream.concat(
                        progressed.stream().mapToDouble(Transition.DEATH_WITHOUT_SWITCH::exit),
                        Arrays.stream(cohort.times()))
                .toArray();
        boolean[] events = new boolean[times.length];
        boolean[] inTrial = new boolean[times.length];
        System.arraycopy(cohort.events(), 0, events, own, cohort.size());
        for (int i = 0; i < own; i++) {
            events[i] = Transition.DEATH_WITHOUT_SWITCH.happens(progressed.get(i));
            inTrial[i] = true;
        }
        test = LogRank.of(SurvivalData.of(times, events), inTrial);
        stayers = SurvivalData.of(Arrays.copyOf(times, own), Arrays.copyOf(events, own));
        learnt = given.isEmpty();
        if (learnt && !(hasStayers && test.variance() > 0)) {
            throw Reasons.refusalOfTrial(
                    "no control patient stayed after progression, so the weight of `external` cannot be learnt",
                    "give one from 0 to 1 with `borrow`");
        }
        weight = given.orElseGet(() -> learn(progressed.stream()
                        .filter(Transition.DEATH_WITHOUT_SWITCH::happens)
                        .count()
                - test.excess()));
    }

    /** Weighs the cohort, if there is one and this is the control arm, and says so in the result. */
    static Optional<CohortWeight> of(Arm arm, List<Patient> patients, BimmOptions options, Result.Builder result) {
        boolean hasStayers = patients.stream().anyMatch(patient -> patient.progressed() && !patient.switched());
        return options.external()
                .filter(cohort -> arm == Arm.CONTROL && patients.stream().anyMatch(Patient::switched))
                .map(cohort -> {
                    CohortWeight found = new CohortWeight(cohort, patients, options.borrow(), hasStayers);
                    found.record(patients, result);
                    if (options.bootstraps() && found.weight > 0) {
                        result.warn(
                                "The bootstrap does not resample the external cohort, so its interval leaves out the cohort's sampling error.");
                    }
                    return found;
                });
    }

    /** Returns the cohort. */
    public Cohort cohort() {
        return cohort;
    }

    /** Returns the trial's own survival after progression, censored at a switch. */
    public KaplanMeier stayers() {
        return KaplanMeier.of(stayers);
    }

    /** Returns what each of the cohort's patients counts for, from 0 to 1. */
    public double weight() {
        return weight;
    }

    /** Returns the cohort's deaths, times that weight. */
    public double events() {
        return weight * cohort.deaths().length;
    }

    /**
     * A normalised power prior on one number, the log ratio of the two hazards, whose variance is the stayers' plus the
     * cohort's over w. w has a Beta(1/2, 1/2) prior. The weight returned leaves the mean of the variances that w would.
     */
    private double learn(double expected) {
        double ratio = test.excess() / test.variance();
        double share = Math.min(1, expected / (expected + cohort.deaths().length + test.excess()));
        double ofCohort = share / test.variance();
        double ofStayers = (1 - share) / test.variance();
        double[] weights = IntStream.range(0, GRID)
                .mapToDouble(k -> Math.pow(Math.sin(Math.PI / 2 * (k + 0.5) / GRID), 2))
                .toArray();
        double[] logs = Arrays.stream(weights)
                .map(w -> ofStayers + ofCohort / w)
                .map(variance -> -(Math.log(variance) + ratio * ratio / variance) / 2)
                .toArray();
        double top = Arrays.stream(logs).max().orElseThrow();
        double total = 0;
        double variance = 0;
        for (int k = 0; k < GRID; k++) {
            total += Math.exp(logs[k] - top);
            variance += Math.exp(logs[k] - top) / (1 / ofStayers + weights[k] / ofCohort);
        }
        return ofStayers > 0 ? ofCohort * (total / variance - 1 / ofStayers) : 0;
    }

    @Override
    public Map<String, Object> details() {
        return Map.of(
                "external",
                Maps.ordered(
                        "patients",
                        cohort.size(),
                        "weight",
                        weight,
                        "weight_learnt",
                        learnt,
                        "events_borrowed",
                        events(),
                        "conflict_z",
                        test.z()));
    }

    @Override
    public List<String> findings() {
        return List.of(
                "The external cohort has weight " + Text.brief(weight) + ", which borrows " + Text.fixed(events(), 1)
                        + " of its " + Text.count(cohort.deaths().length, "event") + ". It counts with the stayers.");
    }

    private void record(List<Patient> patients, Result.Builder result) {
        result.report(this);
        if (Math.abs(test.z()) > CONFLICT && weight > 0) {
            result.add(new Warning(
                    learnt ? Severity.CAUTION : Severity.GRAVE,
                    "external conflict",
                    "The external cohort conflicts with the stayers, who die " + (test.z() > 0 ? "sooner" : "later")
                            + " (log-rank z = " + Text.fixed(test.z(), 1) + "). "
                            + (learnt
                                    ? "So only " + Text.fixed(events(), 1) + " of its events are borrowed."
                                    : "Leave `borrow` out, and its weight backs off.")));
        }
        List<Patient> progressed = patients.stream().filter(Patient::progressed).toList();
        double ratio = (cohort.deaths().length + 0.5)
                / Stats.sum(cohort.times())
                * progressed.stream()
                        .mapToDouble(patient -> patient.time() - patient.crossoverTime())
                        .sum()
                / (progressed.stream().filter(Patient::event).count() + 0.5);
        if (Math.max(ratio, 1 / ratio) > FAR_OFF) {
            result.warn(
                    Severity.GRAVE,
                    "The external cohort dies at " + Text.brief(ratio)
                            + " times the control arm's rate after progression. Check that its times are in the trial's unit.");
        }
    }
}
