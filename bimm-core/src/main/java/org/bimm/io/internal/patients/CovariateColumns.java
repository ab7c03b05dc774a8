package org.bimm.io.internal.patients;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Notation;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.trial.Covariate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the columns that hold no field as covariates: numeric if every non-missing cell is a number, and otherwise
 * categorical.
 */
public final class CovariateColumns {
    private CovariateColumns() {}

    /** Reads the columns that are not in use. Of two with one name neither is kept, so that neither is used by mistake. */
    public static List<Covariate> read(Table table, Collection<Column> used, List<Column> times, ReadOptions options) {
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
                // The decimal mark is inferred from the column's own cells, or failing that from the file's columns of
                // times.
                Decimals usual = byFile.computeIfAbsent(notation.source(), unused -> notation.among(times));
                IntPredicate lacks = lacks(column, options.missing);
                String reference = options.categorical.get(Table.key(column.name()));
                if (reference != null) {
                    Covariate categories = categories(column, lacks);
                    covariates.add(reference.isEmpty() ? categories : categories.withReference(reference));
                    continue;
                }
                Decimals decimals = notation.stated().orElseGet(() -> Decimals.of(List.of(column), usual));
                covariates.add(column.knownNumbers(decimals)
                        .filter(unused -> options.missing == null)
                        .map(values -> Covariate.numeric(column.name(), values))
                        .orElseGet(() -> read(column, lacks, decimals)));
            }
        }
        return covariates;
    }

    /** Returns the test of whether a row has no value, given any texts that the user says stand for that. */
    public static IntPredicate lacks(Column column, @Nullable Set<String> missing) {
        return missing == null
                ? column::lacks
                : row -> column.cell(row).isEmpty() || missing.contains(column.cell(row));
    }

    private static Covariate read(Column column, IntPredicate lacks, Decimals decimals) {
        double[] values = new double[column.size()];
        for (int row = 0; row < values.length; row++) {
            if (lacks.test(row)) {
                values[row] = Double.NaN;
                continue;
            }
            values[row] = column.number(row, decimals);
            if (Double.isNaN(values[row])) {
                return categories(column, lacks);
            }
        }
        return Covariate.numeric(column.name(), values);
    }

    private static Covariate categories(Column column, IntPredicate lacks) {
        List<@Nullable String> labels = new ArrayList<>(column.size());
        for (int row = 0; row < column.size(); row++) {
            String cell = column.cell(row);
            labels.add(lacks.test(row) ? null : cell);
        }
        return Covariate.categorical(column.name(), labels);
    }
}
