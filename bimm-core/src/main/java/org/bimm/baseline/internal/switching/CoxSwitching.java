package org.bimm.baseline.internal.switching;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Times;
import org.bimm.survival.Cox;
import org.bimm.survival.CoxHazards;
import org.bimm.survival.Design;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** A Cox model of the time to switching, on rows split wherever a patient's covariates change. */
final class CoxSwitching implements SwitchingModel {
    private final CoxHazards hazards;
    /** The index of each patient's first row, followed by the number of rows. */
    private final int[] firstRow;

    private final double[] start;
    /** For each row, the cumulative hazard over the same patient's earlier rows. */
    private final double[] earlier;

    private CoxSwitching(CoxHazards hazards, int[] firstRow, double[] start) {
        this.hazards = hazards;
        this.firstRow = firstRow;
        this.start = start;
        earlier = new double[start.length];
        for (int patient = 0; patient + 1 < firstRow.length; patient++) {
            for (int row = firstRow[patient] + 1; row < firstRow[patient + 1]; row++) {
                earlier[row] = earlier[row - 1] + hazards.before(row - 1, Patient.NEVER);
            }
        }
    }

    /**
     * Fits the model to these rows of the trial.
     *
     * @param changes the ascending times at which a patient's covariates change
     * @param design the regressors, given each split row's row of the trial and its start
     */
    static SwitchingModel fit(
            Trial trial,
            int[] rows,
            Function<Patient, double[]> changes,
            BiFunction<int[], double[], Design> design,
            Ties ties,
            String name,
            Consumer<String> warnings) {
        IntStream.Builder owners = IntStream.builder();
        DoubleStream.Builder starts = DoubleStream.builder();
        DoubleStream.Builder stops = DoubleStream.builder();
        int[] firstRow = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            Patient patient = trial.patient(rows[i]);
            double end = patient.switched() ? patient.switchTime() : patient.time();
            firstRow[i + 1] = firstRow[i] + 1;
            owners.add(rows[i]);
            starts.add(AdjustedData.FROM_ENTRY);
            for (double change : changes.apply(patient)) {
                if (change > 0 && Times.before(change, end)) {
                    stops.add(change);
                    starts.add(change);
                    owners.add(rows[i]);
                    firstRow[i + 1]++;
                }
            }
            stops.add(end);
        }
        double[] start = starts.build().toArray();
        boolean[] switched = new boolean[start.length];
        for (int i = 0; i < rows.length; i++) {
            switched[firstRow[i + 1] - 1] = trial.patient(rows[i]).switched();
        }
        CoxHazards hazards = Cox.fitHazards(
                SurvivalData.of(stops.build().toArray(), switched).withStart(start),
                design.apply(owners.build().toArray(), start),
                ties);
        Regressors.requireConverged(hazards.fit(), name, warnings);
        return new CoxSwitching(hazards, firstRow, start);
    }

    @Override
    public DoubleUnaryOperator hazardOf(int patient) {
        return time -> {
            int row = firstRow[patient];
            while (row + 1 < firstRow[patient + 1] && Times.before(start[row + 1], time)) {
                row++;
            }
            return earlier[row] + hazards.ifFollowed(row, time);
        };
    }
}
