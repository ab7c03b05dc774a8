package org.bimm.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.bimm.internal.Text;
import org.bimm.simulate.Scenario;

/** Says which of the curves' measures are missing or leave replicates out, and why. */
final class CurveWarnings {
    private CurveWarnings() {}

    static List<String> of(Study study, List<Performance> rows) {
        Set<String> warnings = new LinkedHashSet<>();
        Set<String> withEstimates = methodsWith(rows, CurveScore::withEstimate);
        Set<String> withIntervals = methodsWith(rows, CurveScore::withInterval);
        for (Performance row : rows) {
            Scenario scenario = row.cell().scenario();
            boolean supplied = study.others().containsKey(row.method());
            if (Double.isNaN(row.trueControlMean())) {
                warnings.add(
                        "The control arm's restricted mean has no bias or MSE, since its true value is not known: give `true-control-rmst`.");
            }
            List<CurveEstimand> known = new ArrayList<>();
            for (CurveEstimand estimand : CurveEstimand.values()) {
                if (Double.isNaN(row.curve(estimand).truth())) {
                    warnings.add(withoutTruth(scenario, estimand));
                } else {
                    known.add(estimand);
                }
            }
            int estimates = row.estimates().size();
            if (estimates == 0 || known.isEmpty()) {
                continue;
            }

            if (!withEstimates.contains(row.method())) {
                warnings.add(row.method() + " has no measures of the curves, since "
                        + (supplied
                                ? "the file of estimates has none of " + keys(known)
                                        + ": add those columns, each with _lower and _upper."
                                : "it gives no curves, or none that reach the horizon or one half."));
                continue;
            }
            boolean neverIntervals = !withIntervals.contains(row.method());
            if (neverIntervals) {
                warnings.add(row.method() + " has no coverage of the curves, since it gave them no intervals: "
                        + (supplied ? "add the columns that end in _lower and _upper." : "use `bootstrap`."));
            }
            for (CurveEstimand estimand : known) {
                CurveScore score = row.curve(estimand);
                String place = StudyResult.place(row);
                if (score.withEstimate() < estimates) {
                    warnings.add(place + (estimates - score.withEstimate()) + " of " + Text.count(estimates, "estimate")
                            + " had no " + estimand.key() + (supplied ? " in the file" : cause(estimand))
                            + ". Its bias and coverage leave them out"
                            + (score.withEstimate() > 0 ? ", and the others may not be typical." : "."));
                }
                if (score.withInterval() < score.withEstimate() && !neverIntervals) {
                    warnings.add(place + (score.withEstimate() - score.withInterval()) + " of "
                            + Text.count(score.withEstimate(), "estimate") + " of " + estimand.key()
                            + " had no interval. They count towards its bias, but its coverage leaves them out.");
                }
                if (score.unbounded() > 0) {
                    warnings.add(place + score.unbounded() + " of " + Text.count(score.withInterval(), "interval")
                            + " of " + estimand.key() + " had an infinite limit. They cover as their limits say.");
                }
            }
        }
        return List.copyOf(warnings);
    }

    private static String withoutTruth(Scenario scenario, CurveEstimand estimand) {
        return estimand.key() + " has no bias or coverage"
                + (scenario.suppliedTrials().isPresent()
                        ? ", since its true value is not known: give " + truthSetting(estimand) + "."
                        : " in " + scenario.label() + ", since an arm's true median is beyond the trial's duration.");
    }

    private static String truthSetting(CurveEstimand estimand) {
        return switch (estimand) {
            case RMST_DIFFERENCE -> "`true-rmst-difference`";
            case CONTROL_SURVIVAL -> "`true-control-survival`";
            case MEDIAN_DIFFERENCE -> "`true-median-difference`";
        };
    }

    private static String cause(CurveEstimand estimand) {
        return switch (estimand) {
            case RMST_DIFFERENCE -> ", as when a curve ends well before the horizon";
            case CONTROL_SURVIVAL -> ", as when the curve ends before the horizon";
            case MEDIAN_DIFFERENCE -> ", as when a curve does not fall to one half";
        };
    }

    private static Set<String> methodsWith(List<Performance> rows, ToIntFunction<CurveScore> count) {
        return rows.stream()
                .filter(row -> Arrays.stream(CurveEstimand.values())
                        .anyMatch(estimand -> count.applyAsInt(row.curve(estimand)) > 0))
                .map(Performance::method)
                .collect(Collectors.toSet());
    }

    private static String keys(List<CurveEstimand> estimands) {
        return Text.list(estimands.stream().map(CurveEstimand::key).toList());
    }
}
