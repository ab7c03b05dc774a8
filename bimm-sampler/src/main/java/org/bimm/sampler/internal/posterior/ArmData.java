package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.PiecewiseHazard;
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
    private final List<Patient> patients;
    private final Cuts cuts;
    private final int pieces;
    private final CohortCounts borrowed;

    private ArmData(
            Arm arm, List<Patient> patients, Cuts cuts, int[] events, double[] exposure, CohortCounts borrowed) {
        this.borrowed = borrowed;
        this.arm = arm;
        this.patients = patients;
        this.cuts = cuts;
        this.events = events;
        this.exposure = exposure;
        pieces = cuts.pieces();
    }

    /** Counts the events and time at risk of an arm's patients, who are in the trial's order. */
    public static ArmData of(Arm arm, List<Patient> patients, Cuts cuts) {
        int pieces = cuts.pieces();
        ArmData data =
                new ArmData(arm, patients, cuts, new int[4 * pieces], new double[4 * pieces], new CohortCounts(pieces));
        for (Transition transition : Transition.values()) {
            int first = transition.index(0, pieces);
            for (Patient patient : patients) {
                if (transition.concerns(patient)) {
                    double entry = transition.entry(patient);
                    double exit = transition.exit(patient);
                    int last = cuts.pieceOf(exit);
                    for (int j = 0; j <= last; j++) {
                        data.exposure[first + j] += cuts.overlap(j, entry, exit);
                    }
                    data.events[first + last] += transition.happens(patient) ? 1 : 0;
                }
            }
        }
        return data;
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

    public List<Patient> patients() {
        return patients;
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
        return patients.stream().mapToDouble(Patient::time).max().orElse(0);
    }

    /** Returns the number who switched. */
    public int switchers() {
        return (int) patients.stream().filter(Patient::switched).count();
    }

    /** Returns whether no stayer is there to show survival without a switch. */
    public boolean everyoneSwitched() {
        return switchers() > 0 && switchers() == events(Transition.PROGRESSION);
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
