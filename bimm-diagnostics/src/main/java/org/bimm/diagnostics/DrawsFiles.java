package org.bimm.diagnostics;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bimm.draws.Draws;
import org.bimm.io.internal.Csv;

/** Draws on disk. */
public final class DrawsFiles {
    private DrawsFiles() {}

    /**
     * Writes CSV in the layout of R's {@code posterior}, atomically: a column per variable, then {@code .chain}, {@code
     * .iteration} and {@code .draw}, each from 1. No digit is lost.
     */
    public static void write(Draws draws, Path file) {
        List<double[]> columns = draws.names().stream().map(draws::values).toList();
        List<String> header = new ArrayList<>(draws.names());
        header.addAll(List.of(".chain", ".iteration", ".draw"));
        Csv.write(file, header, csv -> {
            for (int k = 0; k < draws.size(); k++) {
                List<Object> row = new ArrayList<>(header.size());
                for (double[] column : columns) {
                    row.add(column[k]);
                }
                row.addAll(List.of(k / draws.iterations() + 1, k % draws.iterations() + 1, k + 1));
                csv.row(row);
            }
        });
    }
}
