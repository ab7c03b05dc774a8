package org.bimm.chart.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.bimm.baseline.Baselines;
import org.bimm.check.PredictiveCheck;
import org.bimm.draws.Draws;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmFit;
import org.bimm.sampler.HazardFit;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.study.Performance;
import org.bimm.study.Study;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYSeries;

/** Holds what each figure draws to numbers worked out on paper. */
class FiguresTest {
    /** Control's curve is 2/3 from 1 and 0 from 4. The other is 1/2 from 2. */
    private static final Trial TINY = Trial.of(List.of(
            Patient.of("a", Arm.CONTROL, 1, true),
            Patient.of("b", Arm.CONTROL, 3, false),
            Patient.of("c", Arm.CONTROL, 4, true),
            Patient.of("d", Arm.EXPERIMENTAL, 2, true),
            Patient.of("e", Arm.EXPERIMENTAL, 5, false)));

    @BeforeAll
    static void needFonts() {
        assumeTrue(Figure.isDrawable());
    }

    @Test
    void aForestPlotDrawsEachIntervalOnTheLogScaleInItsOwnRow() {
        Map<String, Result> results = new LinkedHashMap<>();
        results.put("none", Result.builder().notEstimable("it failed"));
        results.put("some", Result.builder().estimated(new Estimate(-0.5, 0.1, -0.7, -0.3, 0)));
        Figure figure = EstimateFigures.forest("", results, name -> false);
        assertDraws(figure, 0, new double[] {-0.7, -0.3}, -1, -1);
        assertDraws(figure, 0, new double[] {-0.5}, -1);
    }

    @Test
    void survivalStepsAsKaplanMeierDoes() {
        AdjustedSurvival curves = OutcomeModel.survival(AdjustedData.observed(TINY), Settings.defaults());
        Figure figure = SurvivalFigures.survival(
                TINY, "itt", SurvivalEstimates.of(curves, 0.95), Adjust.CONTROL, new TimeLabels(Optional.empty()));
        assertDraws(figure, 0, new double[] {0, 1, 1, 4, 4, 4, 4}, 1, 1, 2 / 3.0, 2 / 3.0, 0, 0, 0);
        assertDraws(figure, 0, new double[] {0, 2, 2, 5, 5}, 1, 1, 0.5, 0.5, 0.5);
    }

    @Test
    void aSearchShowsItsCurveAndItsRoot() {
        for (SearchCurve.Kind kind : SearchCurve.Kind.values()) {
            Figure figure = EstimateFigures.search(
                    new SearchCurve(kind, List.of(-1.0, 1.0), List.of(0.5, -1.5), List.of(-0.5)), 0.95);
            assertDraws(figure, 0, new double[] {-1, 1}, 0.5, -1.5);
            assertDraws(figure, 0, new double[] {-0.5}, kind == SearchCurve.Kind.FIXED_POINT ? -0.5 : 0);
        }
    }

    @Test
    void theWeightsHistogramHoldsEachRowsShare() {
        AdjustedData.Builder data = AdjustedData.builder(TINY);
        for (double weight : new double[] {1.05, 1.05, 1.05, 4}) {
            data.addWeighted(0, AdjustedData.FROM_ENTRY, 1, true, weight);
        }
        double[] heights = last(EstimateFigures.weights("it", data.build()), 0).getYData();
        assertThat(new double[] {heights[2 * 10], heights[2 * 39], Stats.sum(heights)})
                .containsExactly(75, 25, 200);
    }

    /** The first piece of λ₂ is Gamma(10, 34.207), whose median is 0.2827. Four Monte Carlo errors are 0.0042. */
    @Test
    void aHazardIsDrawnAtItsPosteriorMedian() {
        BimmFit fit = Bimm.builder()
                .cuts(1, 2, 3, 4)
                .prior(1, 2)
                .build()
                .fit(TrialReader.read(Path.of("../examples/trial.csv")));
        HazardFit control = fit.posterior().arms().get(0);
        XYSeries median = last(HazardFigures.hazards(control, fit.draws(), 0.95), 2);
        assertThat(median.getXData()).startsWith(0, 1, 1, 2);
        assertThat(median.getYData()[0]).isCloseTo(0.2827, within(0.0042));
        PredictiveCheck check = PredictiveCheck.of(control, fit.draws(), 1).get(1);
        assertThat(last(HazardFigures.predictive(Arm.CONTROL, List.of(check)), 0)
                        .getXData())
                .contains(check.observed().times());
    }

    @Test
    void aTraceDrawsEachChain() {
        Figure figure = DrawsFigures.trace(Draws.of(2, Map.of("x", new double[] {1, 2, 3, 4, 8, 7, 6, 5})));
        assertThat(figure.panels().get(0).series())
                .extracting(XYSeries::getYData)
                .contains(new double[] {1, 2, 3, 4}, new double[] {8, 7, 6, 5});
    }

    @Test
    void aStudysFiguresShowItsMeasures() {
        Scenario scenario = ScenarioReader.builtIn("paper-moderate").withPi2(List.of(0.5));
        List<Performance> rows = Study.of(List.of(scenario), List.of(Baselines.itt()), Settings.defaults(), 30)
                .run()
                .performance();
        assertDraws(
                StudyFigures.coverage(rows, 0.95),
                0,
                new double[] {100 * rows.get(0).coverage().value()},
                0);
        assertDraws(
                StudyFigures.width(rows),
                0,
                new double[] {rows.get(0).medianLogWidth().value()},
                0);
        assertDraws(
                StudyFigures.forest(rows),
                0,
                new double[] {
                    Math.log(rows.get(0).trueHazardRatio()
                            + rows.get(0).medianBias().value())
                },
                0);
    }

    @Test
    void ticksAreRoundAndARatiosAreAtItsLogarithms() {
        assertThat(Axis.linear("", -0.13, 0.92).ticks().values()).containsExactly("0", "0.2", "0.4", "0.6", "0.8");
        assertThat(Axis.ratio("", 6, Math.log(0.15), Math.log(6)).ticks())
                .containsEntry(0.0, "1")
                .containsEntry(Math.log(2), "2")
                .hasSize(5);
    }

    @Test
    void aFigureIsAPngOf1600PixelsAndAPdf() throws IOException {
        Figure figure = DrawsFigures.trace(Draws.of(1, Map.of("x", new double[] {1, 2, 3, 4})));
        assertThat(ImageIO.read(new ByteArrayInputStream(figure.png())).getWidth())
                .isEqualTo(1600);
        assertThat(new String(figure.pdf(), StandardCharsets.ISO_8859_1)).startsWith("%PDF");
    }

    private static XYSeries last(Figure figure, int panel) {
        List<XYSeries> series = figure.panels().get(panel).series();
        return series.get(series.size() - 1);
    }

    private static void assertDraws(Figure figure, int panel, double[] x, double... y) {
        assertThat(figure.panels().get(panel).series()).anySatisfy(series -> {
            assertThat(series.getXData()).containsExactly(x, within(1e-12));
            assertThat(series.getYData()).containsExactly(y, within(1e-12));
        });
    }

    @Test
    void thePosteriorsBarsHoldAllButItsFarTails() {
        double[] draws = IntStream.range(0, 4000)
                .mapToDouble(k -> Stats.normalQuantile((k + 0.5) / 4000))
                .toArray();
        Figure figure = PosteriorFigures.posterior("it", draws, Estimate.wald(0, 1, 0.95), 1);
        List<XYSeries> series = figure.panels().get(0).series();
        XYSeries bars = series.get(series.size() - 4);
        assertThat(Stats.sum(bars.getYData()) / 2 * (bars.getXData()[1] - bars.getXData()[0]))
                .isCloseTo(3996 / 4000.0, within(1e-12));
        assertDraws(figure, 0, new double[] {-Stats.criticalValue(0.95), Stats.criticalValue(0.95)}, 0, 0);
    }
}
