package org.bimm.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Notation;
import org.bimm.io.internal.Table;
import org.bimm.trial.Covariate;
import org.jspecify.annotations.Nullable;

/** Reads the spare columns of a table: as numbers if every cell present is one, and otherwise as categories. */
final class CovariateColumns {
    private CovariateColumns() {}

    /** Reads the columns that are not in use. Of two with one name neither is kept, so that neither is used by mistake. */
    static List<Covariate> read(Table table, Collection<Column> used, List<Column> times) {
        Map<String, Decimals> byFile = new HashMap<>();
        Map<String, Integer> counts = new HashMap<>();
        for (Column column : table.columns()) {
            counts.merge(Table.key(column.name()), 1, Integer::sum);
        }
        for (Column column : used) {
            counts.remove(Table.key(column.name()));
        }
        List<Covariate> covariates = new ArrayList<>();
        for (Column column : table.columns()) {
            if (counts.getOrDefault(Table.key(column.name()), 0) == 1) {
                Notation notation = column.notation();
                // A column's own cells say best how it writes numbers, and next best the file's times.
                Decimals usual = byFile.computeIfAbsent(notation.source(), unused -> notation.among(times));
                covariates.add(read(column, notation.stated().orElseGet(() -> Decimals.of(List.of(column), usual))));
            }
        }
        return covariates;
    }

    private static Covariate read(Column column, Decimals decimals) {
        double[] values = new double[column.size()];
        for (int row = 0; row < values.length; row++) {
            String cell = column.cell(row);
            if (Column.isMissing(cell)) {
                values[row] = Double.NaN;
                continue;
            }
            values[row] = decimals.parse(cell);
            if (Double.isNaN(values[row])) {
                return categories(column);
            }
        }
        return Covariate.numeric(column.name(), values);
    }

    private static Covariate categories(Column column) {
        List<@Nullable String> labels = new ArrayList<>(column.size());
        for (int row = 0; row < column.size(); row++) {
            String cell = column.cell(row);
            labels.add(Column.isMissing(cell) ? null : cell);
        }
        return Covariate.categorical(column.name(), labels);
    }
}
