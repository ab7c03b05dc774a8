package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.bimm.internal.Text;
import org.bimm.study.Performance;

/** What a method's measures leave out, and which of them a few extreme replicates dominate. */
final class StudyWarnings {
    private static final int MOST_REASONS = 3;

    /** How many times its median a mean may be. With normal estimates the root MSE is 1.5 times the median absolute error. */
    private static final int EXTREME = 5;

    private StudyWarnings() {}

    static List<String> of(Performance row) {
        List<String> warnings = new ArrayList<>();
        if (row.failed() > 0) {
            warnings.add(row.failed() + " failed, and the measures leave them out: "
                    + row.failures().entrySet().stream()
                            .limit(MOST_REASONS)
                            .map(entry -> entry.getKey() + " (" + entry.getValue() + ")")
                            .collect(Collectors.joining("; "))
                    + (row.failures().size() > MOST_REASONS ? "; and more." : "."));
        }
        int missing = row.estimates().size() - row.intervals().size();
        if (missing > 0) {
            warnings.add(missing + " of " + Text.count(row.estimates().size(), "estimate")
                    + " had no interval. They count towards bias, but coverage, rejection and width leave them out.");
        }
        int unbounded = row.withoutFiniteInterval() - missing;
        if (unbounded > 0) {
            warnings.add(
                    unbounded + " had an unbounded interval. They count towards coverage, rejection and the medians,"
                            + " but the mean width leaves them out, as the model SE does an infinite SE.");
        }
        List<String> dominated = new ArrayList<>();
        if (Math.sqrt(row.mse().value()) > EXTREME * row.medianAbsoluteError().value()) {
            dominated.addAll(List.of("bias", "empirical SE", "MSE"));
        }
        if (row.modelSe().value() > EXTREME * row.medianSe().value()) {
            dominated.add("model SE");
        }
        if (row.width().value() > EXTREME * row.medianWidth().value()) {
            dominated.add("mean width");
        }
        if (!dominated.isEmpty()) {
            warnings.add("extreme replicates dominate these measures: " + Text.list(dominated)
                    + ". Read the medians instead.");
        }
        String place = row.method() + " in " + row.cell().scenario().label()
                + (Double.isNaN(row.cell().pi2())
                        ? ""
                        : " at pi2 = " + Text.brief(row.cell().pi2())) + ": ";
        return warnings.stream().map(warning -> place + warning).toList();
    }
}
