package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Times;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Patient;

/** One arm's patients, and their sufficient statistics in flat arrays that are laid out as a kernel's state is. */
public final class ArmData implements SufficientStatistics {
    final int[] events;
    final double[] exposure;
    private final Arm arm;
    private final Views patients;
    private final Cuts cuts;
    private final int pieces;
    private final CohortCounts borrowed;

    /** The same patients as they were observed, and as the hazards before and after progression see them. */
    private record Views(List<Patient> observed, List<Patient> before, List<Patient> after) {}

    private ArmData(Arm arm, Views patients, Cuts cuts, int[] events, double[] exposure, CohortCounts borrowed) {
        this.borrowed = borrowed;
        this.arm = arm;
        this.patients = patients;
        this.cuts = cuts;
        this.events = events;
        this.exposure = exposure;
        pieces = cuts.pieces();
    }

    /** Counts the events and time at risk of an arm's patients, who are in the trial's order. An early switch counts as a progression. */
    public static ArmData of(Arm arm, List<Patient> patients, Cuts cuts) {
        return of(arm, new Views(patients, patients, patients), cuts);
    }

    /**
     * Counts them where a switch before progression ends the patient's time at risk in the first state. If they then progress, their
     * time after that counts as switched from its start.
     */
    public static ArmData withEarlySwitches(Arm arm, List<Patient> patients, Cuts cuts) {
        return of(
                arm,
                new Views(
                        patients,
                        patients.stream().map(ArmData::untilEarlySwitch).toList(),
                        patients.stream().map(ArmData::switchedAtProgression).toList()),
                cuts);
    }

    /** Returns a patient as the hazard after progression sees them under {@link #withEarlySwitches}. */
    public static Patient switchedAtProgression(Patient patient) {
        return patient.switchedEarly() && Times.before(patient.progressionTime(), patient.time())
                ? patient.withSwitch(patient.progressionTime())
                : untilEarlySwitch(patient);
    }

    private static Patient untilEarlySwitch(Patient patient) {
        return patient.switchedEarly() ? Patient.of(patient.id(), patient.arm(), patient.switchTime(), false) : patient;
    }

    private static ArmData of(Arm arm, Views patients, Cuts cuts) {
        int pieces = cuts.pieces();
        ArmData data =
                new ArmData(arm, patients, cuts, new int[4 * pieces], new double[4 * pieces], new CohortCounts(pieces));
        for (Transition transition : Transition.values()) {
            for (Patient patient : data.patients(transition)) {
                if (transition.concerns(patient)) {
                    data.count(transition, patient);
                }
            }
        }
        return data;
    }

    private void count(Transition transition, Patient patient) {
        int first = transition.index(0, pieces);
        double entry = transition.entry(patient);
        double exit = transition.exit(patient);
        int last = cuts.pieceOf(exit);
        for (int j = 0; j <= last; j++) {
            exposure[first + j] += cuts.overlap(j, entry, exit);
        }
        events[first + last] += transition.happens(patient) ? 1 : 0;
    }

    /** Returns a copy whose exposure may be changed. */
    ArmData copy() {
        return new ArmData(arm, patients, cuts, events, exposure.clone(), borrowed);
    }

    /** Returns a copy that borrows from a cohort with this weight. Its own counts stay as they are. */
    public ArmData borrowing(Cohort cohort, double weight) {
        return new ArmData(arm, patients, cuts, events, exposure, new CohortCounts(cohort, weight, cuts));
    }

    public CohortCounts borrowed() {
        return borrowed;
    }

    public Arm arm() {
        return arm;
    }

    /** Returns the patients as the hazards after progression see them. */
    public List<Patient> patients() {
        return patients.after();
    }

    /** Returns them as one hazard sees them. */
    public List<Patient> patients(Transition transition) {
        return transition.followsProgression() ? patients.after() : patients.before();
    }

    /** Returns one of them as they were observed. */
    public Patient observed(int place) {
        return patients.observed().get(place);
    }

    /** Returns whether a patient's time in the first state is modelled only up to their switch, because it came before progression. */
    public boolean isEarlySwitcher(int place) {
        return observed(place).switched() && !patients.before().get(place).switched();
    }

    /** Returns the places of all of those. */
    public int[] earlySwitchers() {
        return IntStream.range(0, patients().size())
                .filter(this::isEarlySwitcher)
                .toArray();
    }

    public Cuts cuts() {
        return cuts;
    }

    /** Returns a multiple of one of the hazards in a state. */
    public PiecewiseHazard hazardIn(double[] state, Transition transition, double multiple) {
        double[] rates = new double[pieces];
        Arrays.setAll(rates, j -> multiple * state[transition.index(j, pieces)]);
        return PiecewiseHazard.of(cuts, rates);
    }

    public double longestFollowUp() {
        return patients.observed().stream().mapToDouble(Patient::time).max().orElse(0);
    }

    /** Returns the number who were followed after both progression and a switch. */
    public int switchers() {
        return (int) patients().stream().filter(Patient::switched).count();
    }

    /** Returns whether no stayer is there to show survival without a switch. */
    public boolean everyoneSwitched() {
        return switchers() > 0
                && switchers()
                        == patients().stream().filter(Patient::progressed).count();
    }

    /** Returns what the draws call a piece of a hazard, such as {@code lambda2[1]} for the first. */
    public String variable(Transition transition, int piece) {
        return prefixed(transition.symbol() + "[" + (piece + 1) + "]");
    }

    /** Returns what the draws call a variable of this arm. */
    public String prefixed(String name) {
        return arm == Arm.CONTROL ? name : "experimental_" + name;
    }

    @Override
    public int pieces() {
        return pieces;
    }

    @Override
    public int events(Transition transition, int piece) {
        return events[transition.index(piece, pieces)];
    }

    @Override
    public double exposure(Transition transition, int piece) {
        return exposure[transition.index(piece, pieces)];
    }
}
