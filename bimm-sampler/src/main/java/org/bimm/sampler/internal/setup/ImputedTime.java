package org.bimm.sampler.internal.setup;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.summary.Extrapolation;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** What imputation at the posterior mean made of one arm's follow-up, and the warnings that follow from it. */
public final class ImputedTime {
    /** Unswitched follow-up supports a time since progression while this many patients are still at risk. */
    private static final int ENOUGH_AT_RISK = 5;

    // These thresholds come from the simulations on the results page of the manual.
    private static final double MOST_BEYOND_MAPPED = 0.12;
    private static final double MOST_BEYOND_COMPLETED = 0.25;
    private static final double MOST_CENSORING_MOVED = 0.45;
    private static final double MOST_GROWTH = 0.1;

    private final Arm arm;
    private final List<AdjustedData.Row> rows;
    private final boolean mapsCensoring;

    /** Takes the imputed trial, and whether its censored times were mapped as in the paper. */
    public ImputedTime(Arm arm, AdjustedData imputed, boolean mapsCensoring) {
        this.arm = arm;
        this.mapsCensoring = mapsCensoring;
        rows = IntStream.range(0, imputed.size())
                .mapToObj(imputed::row)
                .filter(row -> row.patient().arm() == arm)
                .toList();
    }

    /** Takes the time up to which any external cohort supports the hazard without a switch. */
    Extrapolation extrapolation(double supportedByCohort) {
        double[] unswitched = Stats.sorted(rows.stream()
                .map(AdjustedData.Row::patient)
                .filter(Patient::progressed)
                .mapToDouble(Transition.DEATH_WITHOUT_SWITCH::exit)
                .toArray());
        double supportedUntil = Math.max(supportedByCohort, supportOf(unswitched, 1));
        return new Extrapolation(arm, supportedUntil, shareBeyond(supportedUntil));
    }

    /** Returns up to when enough are at risk, given the ascending times at which they stop being so, and what each counts for. */
    static double supportOf(double[] exits, double weight) {
        int enough = (int) Math.ceil(ENOUGH_AT_RISK / weight);
        return exits.length < enough ? 0 : exits[exits.length - enough];
    }

    /** Warns if the censoring of the imputed times biases the estimate. */
    public Optional<Warning> censoringWarning() {
        return mapsCensoring ? movedCensoring() : missingCutoffs();
    }

    /** Warns if too much of the imputed time lies beyond what unswitched follow-up supports. */
    Optional<Warning> warningOf(Extrapolation extrapolation, TimeLabels labels) {
        double share = extrapolation.shareBeyond();
        return grave(
                share > (mapsCensoring ? MOST_BEYOND_MAPPED : MOST_BEYOND_COMPLETED),
                "extrapolation",
                () -> Text.percent(share) + " of the imputed time lies more than "
                        + labels.length(Text.brief(extrapolation.supportedUntil()))
                        + " after progression, by when fewer than " + ENOUGH_AT_RISK + " " + arm.label()
                        + " patients were still followed without a switch. The hazard there is carried over from earlier, so the estimate can be far off. bimm-robust allows for that.");
    }

    /** Warns if mapping has moved censoring times by much. */
    private Optional<Warning> movedCensoring() {
        double moved = sum(row -> row.patient().event()
                        ? 0
                        : Math.abs(row.stop() - row.patient().time()))
                / rows.stream().mapToDouble(AdjustedData.Row::stop).sum();
        return grave(
                moved > MOST_CENSORING_MOVED,
                "moved censoring",
                () -> "Mapping the censored switchers' times moves their censoring by " + Text.percent(moved)
                        + " of the "
                        + arm.label()
                        + " arm's follow-up. That censoring is informative, and biases the estimate. bimm-robust completes those times instead.");
    }

    /** Warns if times have grown in patients who have no cutoff to be censored at. */
    private Optional<Warning> missingCutoffs() {
        double growth = sum(row -> row.patient().cutoffTime() == Patient.NEVER
                        ? Math.max(0, row.stop() - row.patient().time())
                        : 0)
                / sum(row -> row.patient().time() - row.patient().switchTime());
        return grave(
                growth > MOST_GROWTH,
                "no cutoff",
                () -> "Imputation lengthens the " + arm.label() + " switchers' time after the switch by "
                        + Text.percent(growth)
                        + ", and without a cutoff_time their deaths count even where the trial could not have seen them. That biases the estimate. Give everyone a cutoff_time.");
    }

    private Optional<Warning> grave(boolean applies, String topic, Supplier<String> text) {
        return applies ? Optional.of(new Warning(Severity.GRAVE, topic + " " + arm, text.get())) : Optional.empty();
    }

    private double shareBeyond(double supportedUntil) {
        return sum(row -> Math.max(
                        0,
                        row.stop()
                                - Math.max(
                                        row.patient().switchTime(),
                                        row.patient().crossoverTime() + supportedUntil)))
                / sum(row -> row.stop() - row.patient().switchTime());
    }

    /** Sums over the switchers. */
    private double sum(ToDoubleFunction<AdjustedData.Row> amount) {
        return rows.stream()
                .filter(row -> row.patient().switched())
                .mapToDouble(amount)
                .sum();
    }
}
