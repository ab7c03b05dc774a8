package org.bimm.simulate;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.trial.Patient;

/**
 * A trial's censoring, as uniform entry and one read-out.
 *
 * @param duration the read-out, from the first entry
 * @param accrual the span of entry
 * @param dropout the constant hazard of dropout that was inferred with them; NaN if there are cutoffs, which show who dropped out
 */
record FollowUpFit(double duration, double accrual, double dropout) {
    /** A patient last seen within this share of the duration from their cutoff was still followed at the read-out. */
    private static final double LAST_CONTACT = 0.05;

    private static final int SPANS_TRIED = 100;
    private static final int EM_STEPS = 100;

    static FollowUpFit of(List<Patient> patients) {
        return patients.stream().allMatch(patient -> patient.cutoffTime() < Patient.NEVER)
                ? fromCutoffs(patients)
                : fromCensoredTimes(patients);
    }

    /** Returns whether every patient had a cutoff. If not, all was inferred from the censored times. */
    boolean hasCutoffs() {
        return Double.isNaN(dropout);
    }

    /** The span of entry is the one that keeps the mean cutoff. */
    private static FollowUpFit fromCutoffs(List<Patient> patients) {
        double duration =
                patients.stream().mapToDouble(Patient::cutoffTime).max().orElseThrow();
        double meanEntry = patients.stream()
                .mapToDouble(patient -> duration - patient.cutoffTime())
                .average()
                .orElseThrow();
        return new FollowUpFit(duration, Math.min(duration, 2 * meanEntry), Double.NaN);
    }

    /** Returns the time up to which a patient's censoring counts as dropout. */
    double dropoutUntil(Patient patient) {
        return Math.max(0, patient.cutoffTime() - LAST_CONTACT * duration);
    }

    /** Maximises the likelihood of the censoring times, which deaths censor in turn. */
    private static FollowUpFit fromCensoredTimes(List<Patient> patients) {
        // The longest follow-up must have been possible.
        double duration =
                1.001 * patients.stream().mapToDouble(Patient::time).max().orElseThrow();
        double exposure = patients.stream().mapToDouble(Patient::time).sum();
        double[] censored = patients.stream()
                .filter(patient -> !patient.event())
                .mapToDouble(Patient::time)
                .toArray();
        return IntStream.rangeClosed(1, SPANS_TRIED)
                .mapToDouble(i -> duration * i / SPANS_TRIED)
                .mapToObj(accrual -> new FollowUpFit(duration, accrual, dropout(censored, exposure, duration, accrual)))
                .max(Comparator.comparingDouble(fit -> fit.logLikelihood(patients)))
                .orElseThrow();
    }

    /** By EM: each censoring is shared between dropout and the read-out, in the ratio of their hazards. */
    private static double dropout(double[] censored, double exposure, double duration, double accrual) {
        double rate = censored.length / exposure;
        double dropouts = 0;
        for (int step = 0; step < EM_STEPS; step++) {
            dropouts = 0;
            for (double time : censored) {
                dropouts += rate / (rate + readOutHazard(time, duration, accrual));
            }
            rate = dropouts / exposure;
        }
        return dropouts < 0.5 ? 0 : rate;
    }

    private static double readOutHazard(double time, double duration, double accrual) {
        return duration - time <= accrual ? 1 / (duration - time) : 0;
    }

    private double logLikelihood(List<Patient> patients) {
        return patients.stream()
                .mapToDouble(patient -> Math.log(Math.min(1, (duration - patient.time()) / accrual))
                        - dropout * patient.time()
                        + (patient.event() ? 0 : Math.log(dropout + readOutHazard(patient.time(), duration, accrual))))
                .sum();
    }
}
