package org.bimm.diagnostics;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;

/**
 * One chain as it was read.
 *
 * @param label what messages call it
 * @param variables its draws by variable, of equal length
 * @param statistics what the sampler recorded about it
 */
record Chain(String label, Map<String, double[]> variables, ChainStatistics statistics) {
    int length() {
        return variables.values().iterator().next().length;
    }

    /** Returns the number in a cell, as Stan, R and JAGS spell it; empty if it is not one. */
    static OptionalDouble parse(String cell, Decimals decimals) {
        double value = decimals.parse(cell);
        if (!Double.isNaN(value) || Column.isMissing(cell)) {
            return OptionalDouble.of(value);
        }
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
            case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
            case "-nan", "+nan" -> OptionalDouble.of(Double.NaN);
            default -> OptionalDouble.empty();
        };
    }
}
