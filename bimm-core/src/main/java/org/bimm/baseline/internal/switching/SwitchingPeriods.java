package org.bimm.baseline.internal.switching;

import java.util.Arrays;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** One arm's follow-up, split at visits and switches into the periods of a pooled logistic model. A period at risk of a switch is one of its rows. */
final class SwitchingPeriods {
    /** Without visits, periods end at this many even steps. */
    private static final int STEPS = 40;

    /** For each patient, the ends of their periods, those after a switch included. */
    final double[][] ends;

    /** For each patient, and one more, their first row. */
    final int[] first;

    // By row: its patient's row in the trial, its start, whether it ends in a switch, and the regressors of its end.
    final int[] owners;
    final double[] starts;
    final boolean[] switches;
    final Design spline;

    SwitchingPeriods(Trial trial, int[] rows) {
        double step = trial.summary(trial.patient(rows[0]).arm()).longestFollowUp() / STEPS;
        ends = new double[rows.length][];
        first = new int[rows.length + 1];
        findEnds(trial, rows, step);
        owners = new int[first[rows.length]];
        starts = new double[owners.length];
        switches = new boolean[owners.length];
        double[] stops = listRows(trial, rows);
        spline = new NaturalSpline(Stats.sorted(Arrays.stream(rows)
                        .mapToObj(trial::patient)
                        .filter(Patient::switched)
                        .mapToDouble(Patient::switchTime)
                        .toArray()))
                .at(stops);
    }

    private void findEnds(Trial trial, int[] rows, double step) {
        for (int i = 0; i < rows.length; i++) {
            Patient patient = trial.patient(rows[i]);
            ends[i] = ends(patient, trial.visits(), step);
            first[i + 1] = first[i] + Math.min(ends[i].length, Times.countBefore(ends[i], patient.switchTime()) + 1);
        }
    }

    /** Fills in each row, and returns their stops. */
    private double[] listRows(Trial trial, int[] rows) {
        double[] stops = new double[owners.length];
        for (int i = 0; i < rows.length; i++) {
            int count = first[i + 1] - first[i];
            Arrays.fill(owners, first[i], first[i + 1], rows[i]);
            System.arraycopy(ends[i], 0, starts, first[i] + 1, count - 1);
            System.arraycopy(ends[i], 0, stops, first[i], count);
            switches[first[i + 1] - 1] = trial.patient(rows[i]).switched();
        }
        return stops;
    }

    private static double[] ends(Patient patient, Visits visits, double step) {
        int[] own = visits.rows(patient.id());
        int count = own.length == 0 ? STEPS : own.length;
        double[] ends = new double[count + 1];
        int made = 0;
        for (int k = 1; k <= count; k++) {
            double next = k == count ? patient.time() : own.length == 0 ? k * step : visits.start(own[k]);
            boolean last = !Times.before(next, patient.time());
            next = last ? patient.time() : next;
            if (Times.before(patient.switchTime(), next)
                    && (made == 0 || Times.before(ends[made - 1], patient.switchTime()))) {
                ends[made++] = patient.switchTime();
            }
            ends[made++] = next;
            if (last) {
                break;
            }
        }
        return Arrays.copyOf(ends, made);
    }
}
