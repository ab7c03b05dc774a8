package org.bimm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.Reference;
import org.bimm.baseline.BaselineSettings;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.internal.CovariateChecks;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;

class EstimationTest {
    private static final Trial USUAL = Reference.trial("switch75");

    private static Estimator method(ToDoubleFunction<Trial> value) {
        return new Estimator() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
                return Estimate.wald(value.applyAsDouble(trial), 1, 0.95);
            }
        };
    }

    /** The exact bootstrap SD of a proportion is √(pq/n); an SD of B resamples has a relative error of 1/√(2B). */
    @Test
    void theBootstrapResamplesWithinArmsAtAnyThreadCount() {
        Estimator share = method(trial -> {
            assertThat(trial.summary(Arm.CONTROL).patients()).isEqualTo(200);
            return trial.summary(Arm.CONTROL).events() / 200.0;
        });
        Settings settings = Settings.defaults().with(Settings.BOOTSTRAP, 2000);
        Estimate estimate = share.estimate(USUAL, settings.withExecution(Execution.onThreads(3)))
                .estimate();
        assertThat(estimate.standardError())
                .isCloseTo(Math.sqrt(0.695 * 0.305 / 200), withinPercentage(400 / Math.sqrt(4000)));
        assertThat(share.estimate(USUAL, settings.withExecution(Execution.serial()))
                        .estimate())
                .isEqualTo(estimate);
    }

    @Test
    void failedResamplesAreCountedAndTooManyLeaveNoInterval() {
        AtomicInteger refused = new AtomicInteger();
        IntFunction<Result> failingAbove = events -> method(trial -> {
                    if (Math.abs(trial.summary(Arm.CONTROL).events() - 139) > events) {
                        refused.incrementAndGet();
                        throw new NotEstimableException("it is odd");
                    }
                    return trial.summary(Arm.EXPERIMENTAL).events() / 200.0;
                })
                .estimate(USUAL, Settings.defaults().with(Settings.BOOTSTRAP, 100));
        assertThat(failingAbove.apply(8).warnings())
                .containsExactly(
                        refused
                                + " of 100 bootstrap resamples gave no estimate, most often because it is odd. The interval rests on the others.");
        assertThat(failingAbove.apply(0).estimate().lower()).isNaN();
    }

    @Test
    void aFaultInAMethodIsAnOutcome() {
        assertThat(method(trial -> trial.patient(999).time())
                        .estimate(USUAL, Settings.defaults())
                        .reason()
                        .orElseThrow())
                .contains("code failed");
    }

    @Test
    void textCovariatesAreIndicatorsOfAllButTheFirstCategory() {
        Covariate site = Covariate.categorical(
                "site", IntStream.rangeClosed(1, 400).mapToObj(i -> "s" + i % 3).toList());
        Trial trial = Trial.of(
                USUAL.patients(),
                List.of(
                        site,
                        Covariate.numeric("a", Reference.byRow(i -> i % 3 == 1 ? 1 : 0)),
                        Covariate.numeric("b", Reference.byRow(i -> i % 3 == 2 ? 1 : 0))));
        assertThat(itt(trial, "site").estimate())
                .isEqualTo(itt(trial, "a", "b").estimate())
                .isNotEqualTo(itt(trial).estimate());
        Result aliased = itt(trial, "site", "b");
        assertThat(aliased.estimate()).isEqualTo(itt(trial, "site").estimate());
        assertThat(aliased.warnings()).anyMatch(warning -> warning.endsWith("are left out: b."));
    }

    @Test
    void missingValuesAndStrayTextAreRefusedByColumn() {
        Trial trial = Trial.of(
                USUAL.patients(),
                List.of(
                        Covariate.numeric("age", Reference.byRow(i -> i == 7 ? Double.NaN : i)),
                        Covariate.categorical(
                                "weight",
                                IntStream.range(0, 400)
                                        .mapToObj(i -> i == 3 ? "unknown" : "" + i % 20)
                                        .toList())));
        assertThatThrownBy(() -> itt(trial, "age", "weight"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(
                        "\"age\" is missing for 1 patient",
                        "P0007",
                        "\"weight\" looks numeric but holds \"unknown\" for patient \"P0004\"");
    }

    @Test
    void strayTextInTheVisitsIsPlacedByPatientAndTime() {
        List<String> ids =
                new ArrayList<>(USUAL.patients().stream().map(Patient::id).toList());
        ids.add("P0005");
        Covariate marker = Covariate.categorical(
                "marker",
                IntStream.rangeClosed(0, 400)
                        .mapToObj(i -> i == 400 ? "<0.1" : "" + i % 20)
                        .toList());
        double[] starts = new double[401];
        starts[400] = 0.25;
        Trial trial = USUAL.withVisits(Visits.of(ids, starts, List.of(marker)));
        assertThatThrownBy(() -> CovariateChecks.requireKnown(trial, List.of("marker")))
                .hasMessageContaining("holds \"<0.1\" for patient \"P0005\" at time 0.25:");
    }

    @Test
    void aMistypedNumberIsTheValueThatIsQuoted() {
        Covariate weight = Covariate.categorical(
                "weight",
                IntStream.range(0, 400)
                        .mapToObj(i -> i == 3 ? "7.2.3" : "" + (i % 20 - 5.5))
                        .toList());
        assertThatThrownBy(() -> itt(Trial.of(USUAL.patients(), List.of(weight)), "weight"))
                .hasMessageContaining("such as \"7.2.3\"");
    }

    @Test
    void aSettingThatNoMethodReadsIsPointedOut() {
        Settings settings = Settings.defaults().with(BaselineSettings.RECENSOR, true);
        assertThat(SettingsRecord.unused(List.of(Baselines.cas()), settings))
                .singleElement()
                .asString()
                .startsWith("`recensor` has no effect");
        assertThat(SettingsRecord.unused(List.of(Baselines.cas(), Baselines.ipe()), settings))
                .isEmpty();
    }

    private static Result itt(Trial trial, String... covariates) {
        return Baselines.itt().estimate(trial, Settings.defaults().with(Settings.COVARIATES, List.of(covariates)));
    }
}
