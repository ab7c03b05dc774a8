package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.bimm.Execution;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.report.AnalysisReport;
import org.bimm.sampler.BimmSettings;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds an analysis that puts work off to the one that does it all at once. */
class OnDemandTest {
    private static final Path TRIALS = Path.of("../bimm-core/src/test/resources/reference/trials");

    @ParameterizedTest
    @CsvSource({"switch75, false", "switch100, false", "switch100, true"})
    void everyReportIsTheSame(String name, boolean atTimes) {
        LoadedTrial input = TrialReader.create().load(TRIALS.resolve(name + ".csv"));
        List<Estimator> methods = Catalogue.builtIn().defaultMethods();
        Settings settings = Settings.defaults()
                .with(BimmSettings.CHAINS, 2)
                .with(BimmSettings.DRAWS, 100)
                .with(BimmSettings.WARMUP, 50)
                .with(Settings.TIMES, atTimes ? List.of(1.0, 3.0) : List.of());
        AnalysisReport atOnce = AnalysisReport.of(
                input, Analysis.of(input.trial(), methods, settings.withExecution(Execution.serial())));
        AnalysisReport later = AnalysisReport.of(
                input, Analysis.onDemand(input.trial(), methods, settings.withExecution(Execution.onThreads(2))));
        assertThat(later.text()).isEqualTo(atOnce.text());
        assertThat(later.csv()).isEqualTo(atOnce.csv());
        assertThat(later.json()).isEqualTo(atOnce.json()).contains("rmst_difference_lower", "max_rhat");
        assertThat(later.withDetails().text()).isEqualTo(atOnce.withDetails().text());
    }

    @Test
    void curvesAreDrawnOnceAndOnlyWhenTheirIntervalsAreRead() {
        Trial trial = TrialReader.read(TRIALS.resolve("switch75.csv"));
        Drawing method = new Drawing();
        Analysis analysis = Analysis.onDemand(trial, List.of(method), Settings.defaults());
        AnalysisReport report = AnalysisReport.of(LoadedTrial.of("trial", trial), analysis);
        assertThat(report.csv()).contains("control_median");
        assertThat(method.drawn).hasValue(0);
        assertThat(report.json()).contains("control_median_lower");
        assertThat(report.text()).contains("Median survival");
        assertThat(method.drawn).hasValue(1);
        Analysis.of(trial, List.of(method), Settings.defaults());
        assertThat(method.drawn).hasValue(2);
    }

    private static final class Drawing implements Estimator {
        final AtomicInteger drawn = new AtomicInteger();

        @Override
        public String name() {
            return "drawing";
        }

        @Override
        public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
            result.attach(SurvivalDraws.class, () -> {
                drawn.incrementAndGet();
                double[] curve = {1, 0};
                return new SurvivalDraws(new double[] {0, 10}, List.of(new SurvivalDraws.Draw(curve, curve)));
            });
            return OutcomeModel.fit(AdjustedData.observed(trial), settings, result);
        }
    }
}
