package org.bimm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.io.internal.Csv;
import org.bimm.trial.Arm;

/** A method's adjusted survival curves, and their draws, as CSV files. */
final class SurvivalFiles {
    /** Draws are rounded to five decimals, which is far within their spread and keeps the file small. */
    private static final double PRECISION = 1e5;

    static final List<String> CURVE_COLUMNS = List.of("arm", "time", "survival", "se", "lower", "upper");

    private SurvivalFiles() {}

    static void write(SurvivalEstimates estimates, Path folder, String method) {
        write(folder.resolve("survival-" + method + ".csv"), CURVE_COLUMNS, curveRows(estimates));
        estimates
                .draws()
                .ifPresent(draws -> write(
                        folder.resolve("survival-draws-" + method + ".csv"),
                        drawColumns(draws),
                        drawRows(draws, estimates.curves())));
    }

    /** The first column is the arm, which is written as a whole number. */
    private static void write(Path file, List<String> header, List<double[]> rows) {
        Csv.writeNumbers(file, header, column -> column == 0, rows.stream());
    }

    static List<double[]> curveRows(SurvivalEstimates estimates) {
        List<double[]> rows = new ArrayList<>();
        for (Arm arm : Arm.values()) {
            SurvivalCurve curve = estimates.curves().curve(arm);
            for (int step = 0; step < curve.size(); step++) {
                SurvivalEstimates.Interval band = estimates.step(arm, step);
                rows.add(new double[] {
                    arm.indicator(),
                    curve.time(step),
                    curve.survival(step),
                    curve.standardError(step),
                    band.lower(),
                    band.upper()
                });
            }
        }
        return rows;
    }

    static List<String> drawColumns(SurvivalDraws draws) {
        List<String> header = new ArrayList<>(List.of("arm", "time"));
        IntStream.rangeClosed(1, draws.size()).forEach(k -> header.add("draw_" + k));
        return header;
    }

    /** Returns a row for each arm and time, with a column for each draw. The cells past the end of an arm's curve are NaN. */
    static List<double[]> drawRows(SurvivalDraws draws, AdjustedSurvival curves) {
        List<double[]> rows = new ArrayList<>();
        for (Arm arm : Arm.values()) {
            for (double time : draws.times()) {
                boolean known = !Double.isNaN(curves.curve(arm).survivalAt(time));
                double[] survival = draws.survival(arm, time);
                double[] row = new double[2 + survival.length];
                row[0] = arm.indicator();
                row[1] = time;
                for (int k = 0; k < survival.length; k++) {
                    row[2 + k] = known ? Math.rint(survival[k] * PRECISION) / PRECISION : Double.NaN;
                }
                rows.add(row);
            }
        }
        return rows;
    }
}
