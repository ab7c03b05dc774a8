package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.sampler.internal.posterior.RiskSteps;

/**
 * One draw of what some switchers would have lived through without their switch, before the {@linkplain UnswitchedHazard#factor factor} of
 * their hazard is known. It is filled once, and then only read.
 */
final class Courses implements RiskSteps {
    private final PiecewiseHazard baseline;

    /** Each course goes as far as the patient lives under this factor, and so under any larger one. */
    private final double leastFactor;

    private final double[] origin;
    private final double[] outlives;

    /** By patient, where their steps start; the next patient's entry is where they end. */
    private final int[] firstStep;

    private int patients;

    /** The cumulative hazard, without its factor, beyond which the last patient's course is not needed. */
    private double needed;

    /** For each step of a relative risk: the cumulative baseline hazard and the patient's own at its start, and the risk. */
    private double[] steps;

    /** Draws the courses under one draw of the hazards. Each instance serves one thread. */
    interface Source {
        /** Draws them at least as far as this factor needs. The part that is drawn must not depend on it. */
        Courses draw(int draw, Variates variates, double leastFactor);
    }

    /** Makes room for so many patients, whose hazard after progression is a multiple of this one, and for about so many steps in all. */
    Courses(PiecewiseHazard baseline, int size, double leastFactor, int expectedSteps) {
        this.leastFactor = leastFactor;
        this.baseline = baseline;
        origin = new double[size];
        outlives = new double[size];
        firstStep = new int[size + 1];
        steps = new double[3 * Math.max(8 * size, expectedSteps + expectedSteps / 4)];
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
    }

    @Override
    public boolean take(double from, double relativeRisk) {
        int at = firstStep[patients];
        if (at == steps.length) {
            steps = Arrays.copyOf(steps, 2 * at);
        }
        steps[at] = baseline.cumulative(from);
        steps[at + 1] = at == firstStep[patients - 1] ? 0 : steps[at - 2] + steps[at - 1] * (steps[at] - steps[at - 3]);
        steps[at + 2] = relativeRisk;
        firstStep[patients] = at + 3;
        return steps[at + 1] < needed;
    }

    /** Returns the number of steps in all. */
    int steps() {
        return firstStep[patients] / 3;
    }

    /** Returns whether the courses go far enough for this factor. */
    boolean cover(double factor) {
        return factor >= leastFactor;
    }

    /** Returns when a patient dies, if their hazard after progression has this factor, which the courses must {@link #cover}. */
    double death(int patient, double factor) {
        int at = firstStep[patient];
        int end = firstStep[patient + 1];
        if (at == end) {
            return origin[patient];
        }
        double amount = outlives[patient] / factor;
        while (at + 3 < end && steps[at + 4] < amount) {
            at += 3;
        }
        return origin[patient] + baseline.inverseCumulative(steps[at] + (amount - steps[at + 1]) / steps[at + 2]);
    }

    /** Returns the bytes that it holds, roughly. */
    long bytes() {
        return (long) Double.BYTES * (steps.length + 3L * origin.length);
    }
}
