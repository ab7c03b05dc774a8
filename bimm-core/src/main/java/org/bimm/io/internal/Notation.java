package org.bimm.io.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What a file's format, or its user, says about how its numbers are written.
 *
 * @param source the name of the file
 * @param dotMayGroup whether its origin leaves open that 1.234 means a thousand and more
 * @param stated the convention, if the cells need not be searched for it
 */
public record Notation(String source, boolean dotMayGroup, Optional<Decimals> stated) {
    /** Returns the notation of a binary format, whose own numbers are passed on by {@link #cell}. */
    static Notation binary(String source, Optional<Decimals> stated) {
        return new Notation(source, false, stated.or(() -> Optional.of(Decimals.UNGROUPED)));
    }

    /** Returns a stored number as text that is read back exactly. */
    String cell(double number) {
        return stated.orElseThrow().write(number);
    }

    /**
     * Returns the convention that the cells of these columns show, leaving aside those of other files. Outside semicolon
     * files, 1.234 is taken as a fraction.
     */
    public Decimals among(Collection<Column> columns) {
        if (stated.isPresent()) {
            return stated.get();
        }
        List<Column> own = new ArrayList<>();
        for (Column column : columns) {
            if (column.notation().source.equals(source)) {
                own.add(column);
            }
        }
        if (!dotMayGroup && own.stream().noneMatch(Column::mayHaveDecimalComma)) {
            return Decimals.POINT;
        }
        Decimals found = Decimals.of(own, Decimals.UNKNOWN);
        if (found != Decimals.UNKNOWN || dotMayGroup) {
            return found;
        }
        for (Column column : own) {
            for (int row = 0; row < column.size(); row++) {
                if (column.cell(row).indexOf(',') >= 0) {
                    return Decimals.UNKNOWN;
                }
            }
        }
        return Decimals.POINT;
    }
}
