package org.bimm.io.internal.layout;

import java.util.Optional;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;

/**
 * Our own layout, in which each field has its own name.
 *
 * @param patients the file's table
 */
record OwnLayout(Table patients) implements Layout {
    @Override
    public String name() {
        return "BIMM";
    }

    /** Programs disagree on what a column called censored means, so it is used only when the user says so. */
    @Override
    public Optional<Column> find(Field field, Table table) {
        return field == Field.CENSORED ? Optional.empty() : table.find(field.header());
    }
}
