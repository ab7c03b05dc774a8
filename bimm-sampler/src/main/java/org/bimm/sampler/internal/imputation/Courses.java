package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.sampler.internal.posterior.RiskSteps;

/**
 * One draw of what some switchers would have lived through without their switch, before the {@linkplain UnswitchedHazard#factor factor} of
 * their hazard is known. One thread fills it anew for each draw, and others may read a {@link #copy}.
 */
final class Courses implements RiskSteps {
    private final double[] origin;
    private final double[] outlives;
    /** By patient, where their steps start; the next patient's entry is where they end. */
    private final int[] firstStep;
    /** For each step of a relative risk: the cumulative baseline hazard and the patient's own at its start, and the risk. */
    private double[] steps;

    private PiecewiseHazard baseline = PiecewiseHazard.constant(0);
    private RisingTimes cumulative = new RisingTimes(baseline);
    /** Each course goes as far as the patient lives under this factor, and so under any larger one. */
    private double leastFactor;

    private int patients;
    /** The cumulative hazard, without its factor, beyond which the last patient's course is not needed. */
    private double needed;

    /** Draws the courses under one draw of the hazards. Each instance serves one thread. */
    interface Source {
        /** Draws them at least as far as this factor needs. The part that is drawn must not depend on it. */
        void draw(int draw, Variates variates, double leastFactor, Courses into);
    }

    /** Makes room for so many patients. */
    Courses(int size) {
        this(new double[size], new double[size], new int[size + 1], new double[3 * 8 * size]);
    }

    private Courses(double[] origin, double[] outlives, int[] firstStep, double[] steps) {
        this.origin = origin;
        this.outlives = outlives;
        this.firstStep = firstStep;
        this.steps = steps;
    }

    /** Empties it, for patients whose hazard after progression is a multiple of this one. */
    void clear(PiecewiseHazard baseline, double leastFactor) {
        this.baseline = baseline;
        this.leastFactor = leastFactor;
        cumulative = new RisingTimes(baseline);
        patients = 0;
    }

    /** Returns a copy that is only for reading. */
    Courses copy() {
        Courses copy = new Courses(
                origin.clone(), outlives.clone(), firstStep.clone(), Arrays.copyOf(steps, firstStep[patients]));
        copy.baseline = baseline;
        copy.leastFactor = leastFactor;
        copy.patients = patients;
        return copy;
    }

    /** Adds a patient whose follow-up ends at this time, without a progression. */
    void addEnd(double time) {
        begin(time, 0);
    }

    /** Adds a patient who progresses at this time, and dies when the baseline times their risk adds up to this cumulative hazard. */
    void add(double progression, double cumulativeHazard, RiskPath path) {
        begin(progression, cumulativeHazard);
        for (int k = 0; k < path.size(); k++) {
            take(path.start(k), path.risk(k));
        }
    }

    /** Does the same for a patient whose steps are still to be {@linkplain #take taken}. */
    void begin(double progression, double cumulativeHazard) {
        origin[patients] = progression;
        outlives[patients] = cumulativeHazard;
        needed = cumulativeHazard / leastFactor;
        firstStep[patients + 1] = firstStep[patients];
        patients++;
        cumulative.restart();
    }

    @Override
    public boolean take(double from, double relativeRisk) {
        int at = firstStep[patients];
        if (at == steps.length) {
            steps = Arrays.copyOf(steps, 2 * at);
        }
        steps[at] = cumulative.at(from);
        steps[at + 1] = at == firstStep[patients - 1] ? 0 : steps[at - 2] + steps[at - 1] * (steps[at] - steps[at - 3]);
        steps[at + 2] = relativeRisk;
        firstStep[patients] = at + 3;
        return steps[at + 1] < needed;
    }

    /** Returns whether the courses go far enough for this factor. */
    boolean cover(double factor) {
        return factor >= leastFactor;
    }

    /** Returns when a patient dies, if their hazard after progression has this factor, which the courses must {@link #cover}. */
    double death(int patient, double factor) {
        int first = firstStep[patient];
        int at = firstStep[patient + 1] - 3;
        if (at < first) {
            return origin[patient];
        }
        double amount = outlives[patient] / factor;
        // A course ends soon after the death.
        while (at > first && !(steps[at + 1] < amount)) {
            at -= 3;
        }
        return origin[patient] + baseline.inverseCumulative(steps[at] + (amount - steps[at + 1]) / steps[at + 2]);
    }

    /** Returns the bytes that a copy takes, roughly. */
    long bytes() {
        return (long) Double.BYTES * (firstStep[patients] + 3L * origin.length);
    }
}
