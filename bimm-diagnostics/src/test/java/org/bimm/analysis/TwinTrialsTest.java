package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** On twin trials of many shapes each method is right, or says that it may not be. */
class TwinTrialsTest {
    /**
     * The two arms share their patients, so a right estimate strays less than its standard error says, and this many of
     * them are passed by chance less than once in 400 times.
     */
    private static final double ERRORS = 3;

    /** These select on the future, so their assumption fails wherever only survivors switch. */
    private static final Set<String> NEVER_RIGHT = Set.of("eas", "ipcw-paper");

    /** These assume that a switch says nothing of prognosis. */
    private static final Set<String> NAIVE = Set.of("cas", "ttdv");

    // A method could pass by always warning, so the percentage of cases that are excused is bounded.
    // Most twins have waits or early switches, of which the published methods rightly warn. The recommended one must
    // cope with them.
    private static final double MOST_EXCUSED = 50;
    private static final double MOST_EXCUSED_OF_ANY_METHOD = 90;

    @Provide
    Arbitrary<Twins> twins() {
        return Combinators.combine(
                        Arbitraries.longs(),
                        Arbitraries.of(0.4, 0.75, 0.9, 1.0),
                        Arbitraries.of(0.0, 0.01, 0.15, 0.6),
                        Arbitraries.of(0.0, 0.6, 1.0, 2.5),
                        Arbitraries.of(0.0, 0.0, 0.05, 0.6),
                        Arbitraries.of(0.0, 0.0, 0.25),
                        Arbitraries.integers().between(0, 3),
                        Arbitraries.of(1, 3, 100))
                .as((seed, pi2, wait, shape, early, grid, x, strata) ->
                        new Twins(seed, pi2, wait, shape, early, grid, x % 2 == 1, x >= 2, strata));
    }

    @Property(tries = 25, seed = "14", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
    void eachMethodIsRightOrWarns(@ForAll("twins") Twins twins) {
        Trial trial = twins.trial();
        boolean prognostic = twins.shape() > 0 || twins.confounded();
        for (Estimator method : Catalogue.builtIn().methods()) {
            if (NEVER_RIGHT.contains(method.name()) || (prognostic && NAIVE.contains(method.name()))) {
                continue;
            }
            Settings settings = twins.settings();
            boolean resampled = method.defaultResamples(settings) > 0;
            Result result = Analysis.of(
                            trial, List.of(method), resampled ? settings.with(Settings.BOOTSTRAP, 20) : settings)
                    .results()
                    .get(method.name());
            boolean excused = !result.isEstimable()
                    || result.gradedWarnings().stream().anyMatch(warning -> warning.severity() == Severity.GRAVE);
            countExcuse(
                    method.name(),
                    excused,
                    method.name().equals("bimm-robust") ? MOST_EXCUSED : MOST_EXCUSED_OF_ANY_METHOD);
            countExcuse("all methods", excused, MOST_EXCUSED);
            if (!excused) {
                // No adjustment is more precise than intention to treat, whose error serves where a method has none.
                double least =
                        Baselines.itt().estimate(trial, settings).estimate().standardError();
                double own = result.estimate().standardError();
                assertThat(result.estimate().logHazardRatio())
                        .as(method.name())
                        .isCloseTo(0, within(ERRORS * (own > least ? own : least)));
            }
            assertThat(result.reason().orElse("")).doesNotContain("code failed");
        }
    }

    /** Counts a case, and fails the property at its end if more than this percentage had a grave warning or no estimate. */
    private static void countExcuse(String label, boolean excused, double most) {
        Statistics.label(label)
                .collect(excused)
                .coverage(cases -> cases.check(true).percentage(share -> share <= most));
    }
}
