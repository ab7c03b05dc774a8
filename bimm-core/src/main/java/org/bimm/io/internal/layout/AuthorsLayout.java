package org.bimm.io.internal.layout;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.Flags;

/**
 * The layout of the R code that goes with the paper. A patient with {@code cx.ind} 1 progressed at {@code pfs}, and
 * switched then if {@code cx.to.ind} is 1 too. Without {@code cx.ind}, that column is only what would have happened.
 *
 * @param patients the file's table
 */
record AuthorsLayout(Table patients) implements Layout {
    static final List<String> HEADERS = List.of("z", "pfs", "ind.pfs", "os", "ind.os", "cx.ind", "cx.to.ind");

    @Override
    public String name() {
        return "authors'";
    }

    @Override
    public Optional<Column> find(Field field, Table table) {
        return switch (field) {
            case ARM -> table.find("z");
            case TIME -> table.find("os");
            case EVENT -> table.find("ind.os");
            default -> new OwnLayout(table).find(field, table);
        };
    }

    @Override
    public void derive(Map<Field, Column> fields, Table table, Faults faults) {
        if (fields.containsKey(Field.PROGRESSION_TIME) && fields.containsKey(Field.SWITCH_TIME)) {
            return;
        }
        String purpose = "although its other columns are those of the paper's authors";
        Column time = table.require("pfs", purpose);
        Column crossed = table.require("cx.ind", purpose);
        Column destination = table.require("cx.to.ind", purpose);
        BitSet progressed = new BitSet();
        BitSet switched = new BitSet();
        for (int row = 0; row < table.rows(); row++) {
            if (Flags.read(crossed, row, faults)) {
                progressed.set(row);
                switched.set(
                        row,
                        !destination.cell(row).matches("[-\u2212]1([.,]0*)?") && Flags.read(destination, row, faults));
                if (Column.isMissing(time.cell(row))) {
                    faults.add(time, row, "gives no time although cx.ind is 1: fill it in");
                }
            }
        }
        fields.putIfAbsent(Field.PROGRESSION_TIME, time.where("pfs where cx.ind is 1", progressed::get));
        fields.putIfAbsent(Field.SWITCH_TIME, time.where("pfs where cx.ind and cx.to.ind are 1", switched::get));
    }
}
