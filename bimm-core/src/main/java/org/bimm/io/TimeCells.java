package org.bimm.io;

import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/** Reads cells as times since randomisation. */
final class TimeCells {
    private final Decimals decimals;
    private final Faults faults;

    TimeCells(Decimals decimals, Faults faults) {
        this.decimals = decimals;
        this.faults = faults;
    }

    /** Returns a time, {@link Patient#NEVER} if the cell is missing or there is no column, or NaN after a fault. */
    double read(@Nullable Column column, int row) {
        if (column == null) {
            return Patient.NEVER;
        }
        String cell = column.cell(row);
        if (Column.isMissing(cell)) {
            return Patient.NEVER;
        }
        double time = decimals.parse(cell);
        if (!(time >= 0)) {
            faults.add(
                    column,
                    row,
                    time < 0
                            ? "is negative: use the time since randomisation, and leave the cell empty for what did not happen"
                            : decimals.explain(cell));
            return Double.NaN;
        }
        return time;
    }
}
