package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.sampler.internal.posterior.RiskPath;

/**
 * One draw of what some switchers would have lived through without their switch, before the {@linkplain UnswitchedHazard#factor factor} of
 * their hazard is known. It is filled once, and then only read.
 */
final class Courses {
    private final PiecewiseHazard baseline;
    private final double[] origin;
    private final double[] outlives;

    /** By patient, where their steps start; the next patient's entry is where they end. */
    private final int[] firstStep;

    private int patients;

    /** For each step of a relative risk: the cumulative baseline hazard and the patient's own at its start, and the risk. */
    private double[] steps;

    /** Draws the courses under one draw of the hazards. Each instance serves one thread. */
    interface Source {
        Courses draw(int draw, Variates variates);
    }

    /** Makes room for so many patients, whose hazard after progression is a multiple of this one. */
    Courses(PiecewiseHazard baseline, int size) {
        this.baseline = baseline;
        origin = new double[size];
        outlives = new double[size];
        firstStep = new int[size + 1];
        steps = new double[3 * 8 * size];
    }

    /** Adds a patient whose follow-up ends at this time, without a progression. */
    void addEnd(double time) {
        origin[patients] = time;
        firstStep[patients + 1] = firstStep[patients];
        patients++;
    }

    /** Adds a patient who progresses at this time, and dies when the baseline times their risk adds up to this cumulative hazard. */
    void add(double progression, double cumulativeHazard, RiskPath path) {
        int at = firstStep[patients];
        if (at + 3 * path.size() > steps.length) {
            steps = Arrays.copyOf(steps, 2 * steps.length + 3 * path.size());
        }
        for (int k = 0; k < path.size(); k++, at += 3) {
            steps[at] = baseline.cumulative(path.start(k));
            steps[at + 1] = k == 0 ? 0 : steps[at - 2] + steps[at - 1] * (steps[at] - steps[at - 3]);
            steps[at + 2] = path.risk(k);
        }
        origin[patients] = progression;
        outlives[patients++] = cumulativeHazard;
        firstStep[patients] = at;
    }

    /** Returns when a patient dies, if their hazard after progression has this factor. */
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
