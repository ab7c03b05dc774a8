package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.study.Performance;
import org.bimm.study.Study;

/** What a method's measures leave out, and which of them a few extreme replicates dominate. */
final class StudyWarnings {
    private static final int MOST_REASONS = 3;

    /** How many times its median a mean may be. With normal estimates the root MSE is 1.5 times the median absolute error. */
    private static final int EXTREME = 5;

    /** A true log hazard ratio within this of 0 has no side. */
    private static final double NO_EFFECT = 0.005;

    private static final double MOST_WRONG_WAY = 0.1;

    private StudyWarnings() {}

    /** Returns the share of intervals that exclude 1 on the other side from the true hazard ratio. */
    static double wrongWay(Performance row) {
        double truth = Math.log(row.trueHazardRatio());
        long wrong = row.intervals().stream()
                .filter(each -> truth < -NO_EFFECT ? each.logLower() > 0 : truth > NO_EFFECT && each.logUpper() < 0)
                .count();
        return (double) wrong / row.intervals().size();
    }

    /** Warns of the methods that leave a scenario's switches in the experimental arm as they are. */
    static List<String> ofUnadjustedArm(Study study) {
        boolean switches = study.scenarios().stream()
                .anyMatch(scenario -> scenario.values().get("crossover.experimental_pi2") instanceof Number share
                        && share.doubleValue() > 0);
        List<String> methods = study.methods().stream()
                .filter(method -> method.settings().contains(Settings.ADJUST)
                        && method.applied(study.settings()).get(Settings.ADJUST) == Adjust.CONTROL)
                .map(Estimator::name)
                .toList();
        return switches && !methods.isEmpty()
                ? List.of(
                        Text.list(methods)
                                + ": patients switch in the experimental arm too, and only the control arm is adjusted. The true"
                                + " hazard ratio is without any switch, so that counts as bias. Give `adjust both` to adjust for it.")
                : List.of();
    }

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
        if (wrongWay(row) > MOST_WRONG_WAY) {
            warnings.add(Text.percent(wrongWay(row))
                    + " of the intervals exclude 1 on the wrong side. They count as rejections, but are not power.");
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
