package org.bimm.estimate.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** Finds a number that lies far from all the others of its column, as a code for "missing" such as 999 does. One can undo a regression. */
public final class WildValues {
    /** A gap in the values is wild if it is this many times the range of the majority. */
    private static final double WIDEST_GAP = 10;

    private WildValues() {}

    /** Returns a warning if this column, of the visits or else of the baseline, has such a value. */
    public static Optional<Warning> warning(Trial trial, String name) {
        Covariate column = trial.visits().covariate(name).orElseGet(() -> trial.covariate(name));
        if (!column.isNumeric()) {
            return Optional.empty();
        }
        double[] sorted = Stats.sorted(IntStream.range(0, column.size())
                .mapToDouble(column::value)
                .filter(Double::isFinite)
                .toArray());
        int last = sorted.length - 1;
        for (int i = 0; i < last; i++) {
            boolean high = 2 * i >= last;
            double range = high ? sorted[i] - sorted[0] : sorted[last] - sorted[i + 1];
            if (range > 0 && sorted[i + 1] - sorted[i] > WIDEST_GAP * range) {
                return Optional.of(
                        new Warning(
                                Severity.GRAVE,
                                "Covariate " + Text.quote(name) + " has the value "
                                        + Text.brief(sorted[high ? i + 1 : i])
                                        + ", while most lie between " + Text.brief(sorted[high ? 0 : i + 1]) + " and "
                                        + Text.brief(sorted[high ? i : last])
                                        + ". So distant a value can undo the adjustment. If it stands for a missing value, leave the cell empty; if it is real, transform the column."));
            }
        }
        return Optional.empty();
    }
}
