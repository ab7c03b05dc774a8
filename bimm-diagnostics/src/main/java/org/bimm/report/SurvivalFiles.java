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

    private SurvivalFiles() {}

    static void write(SurvivalEstimates estimates, Path folder, String method) {
        curves(estimates, folder.resolve("survival-" + method + ".csv"));
        estimates
                .draws()
                .ifPresent(
                        draws -> draws(draws, estimates.curves(), folder.resolve("survival-draws-" + method + ".csv")));
    }

    private static void curves(SurvivalEstimates estimates, Path file) {
        Csv.write(file, List.of("arm", "time", "survival", "se", "lower", "upper"), csv -> {
            for (Arm arm : Arm.values()) {
                SurvivalCurve curve = estimates.curves().curve(arm);
                for (int step = 0; step < curve.size(); step++) {
                    SurvivalEstimates.Interval band = estimates.step(arm, step);
                    csv.row(List.of(
                            arm.indicator(),
                            curve.time(step),
                            curve.survival(step),
                            curve.standardError(step),
                            band.lower(),
                            band.upper()));
                }
            }
        });
    }

    /** Writes a row for each arm and time, and a column for each draw. The cells past the end of an arm's curve are empty. */
    private static void draws(SurvivalDraws draws, AdjustedSurvival curves, Path file) {
        List<String> header = new ArrayList<>(List.of("arm", "time"));
        IntStream.rangeClosed(1, draws.size()).forEach(k -> header.add("draw_" + k));
        Csv.write(file, header, csv -> {
            for (Arm arm : Arm.values()) {
                for (double time : draws.times()) {
                    boolean known = !Double.isNaN(curves.curve(arm).survivalAt(time));
                    List<Object> cells = new ArrayList<>(List.of(arm.indicator(), time));
                    for (double survival : draws.survival(arm, time)) {
                        cells.add(known ? Math.rint(survival * PRECISION) / PRECISION : Double.NaN);
                    }
                    csv.row(cells);
                }
            }
        });
    }
}
