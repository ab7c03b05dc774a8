package org.bimm.io.internal.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;

/** A convention for a trial's rows and columns. */
public interface Layout {
    /** Returns every header that helps to recognise a layout. */
    static List<String> headers() {
        List<String> headers = Field.headers();
        headers.addAll(AuthorsLayout.HEADERS);
        headers.addAll(AdamLayout.HEADERS);
        return headers;
    }

    /** Recognises a table's layout. What is in no other is taken to be in ours. */
    static Layout of(Table table, ReadOptions options, Remarks remarks) {
        boolean ours = table.has("arm", "time", "event");
        boolean named = options.endpoint != null || options.progressionEndpoint != null;
        if (table.has("AVAL", "CNSR") && (!ours || named)) {
            return new AdamLayout(table, options, remarks);
        }
        if (named) {
            throw new InvalidInputException(
                    table.source()
                            + " has no columns AVAL and CNSR, so it is not an ADaM time-to-event file: leave `endpoint` and `progression-endpoint` out.");
        }
        return !ours && table.has("z", "os", "ind.os") ? new AuthorsLayout(table) : new OwnLayout(table);
    }

    String name();

    /** Returns the table with one row per patient. */
    Table patients();

    /** Returns the rows of {@link #patients}, perhaps with the columns of the subjects' file, that meet these conditions. */
    default Table where(Table patients, Map<String, String> conditions, Remarks remarks) {
        return AnalysisPopulation.where(patients, conditions, "row", remarks);
    }

    /** Returns the column of {@link #patients}, perhaps with those of the subjects' file, that holds a field. */
    Optional<Column> find(Field field, Table patients);

    /** Adds the fields that are worked out from several columns, unless the user has named them. */
    default void derive(Map<Field, Column> fields, Table patients, Faults faults) {}

    /** Returns the column that dates count from unless the user names one. */
    default Optional<Column> origin(Table patients) {
        return Optional.empty();
    }
}
