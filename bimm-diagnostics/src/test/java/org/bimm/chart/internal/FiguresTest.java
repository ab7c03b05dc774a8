package org.bimm.chart.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.bimm.analysis.internal.SwitchTimes;
import org.bimm.baseline.Baselines;
import org.bimm.check.PredictiveCheck;
import org.bimm.draws.Draws;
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
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Posterior;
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

    private static final TimeLabels DAYS = new TimeLabels(Optional.of("days"));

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
                TINY,
                "itt",
                SurvivalEstimates.of(curves, 0.95),
                List.of(Arm.CONTROL),
                new TimeLabels(Optional.empty()));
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
        XYSeries median = fromEnd(HazardFigures.hazards(control, fit.draws(), 0.95, DAYS), 2, 2);
        assertThat(median.getXData()).startsWith(0, 1, 1, 2);
        assertThat(median.getYData()[0]).isCloseTo(0.2827, within(0.0042));
        PredictiveCheck check = PredictiveCheck.of(control, fit.draws(), 1).get(1);
        assertThat(last(HazardFigures.predictive(Arm.CONTROL, List.of(check), DAYS), 0)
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

    /** The only stayer dies 1 after progression, and the switcher is followed for 4, so past the cut at 2 only λ₂* has exposure. */
    @Test
    void theHazardsAfterProgressionShareAPanelAndAPieceWithoutExposureIsDashed() {
        List<Patient> patients = new ArrayList<>(TINY.patients());
        patients.add(Patient.of("stayer", Arm.CONTROL, 2, true).withProgression(1));
        patients.add(
                Patient.of("switcher", Arm.CONTROL, 5, true).withProgression(1).withSwitch(1));
        BimmFit fit = Bimm.builder().cuts(2).prior(1, 2).build().fit(Trial.of(patients));
        Figure figure = HazardFigures.hazards(fit.posterior().arms().get(0), fit.draws(), 0.95, DAYS);
        // A dashed curve is drawn over the series, and is not among them.
        XYSeries without = fromEnd(figure, 2, 2);
        XYSeries with = last(figure, 2);
        assertThat(without.getLineColor()).isEqualTo(Style.VERMILION);
        assertThat(without.getXData()).containsExactly(0, 2, 2);
        assertThat(with.getLineColor()).isEqualTo(Style.BLUE);
        assertThat(with.getXData()).containsExactly(0, 2, 2, 4, 4);
        assertThat(figure.keys()).contains("No exposure in this piece");
    }

    @Test
    void aModelWithoutProgressionTimesHasNoEmptyPanels() {
        Trial trial =
                TrialReader.read(Path.of("../bimm-core/src/test/resources/reference/trials/confounded_curves.csv"));
        Posterior posterior = Bimm.robust()
                .estimate(
                        trial,
                        Settings.defaults()
                                .with(BimmSettings.CHAINS, 1)
                                .with(BimmSettings.DRAWS, 20)
                                .with(BimmSettings.WARMUP, 20))
                .attachment(Posterior.class)
                .orElseThrow();
        assertThat(HazardFigures.hazards(posterior.arms().get(0), posterior.draws(), 0.95, DAYS)
                        .panels())
                .hasSize(1);
    }

    @Test
    void switchesAreCountedFromRandomisationAndWaitsFromProgression() {
        List<Patient> patients = new ArrayList<>(TINY.patients());
        patients.add(Patient.of("f", Arm.CONTROL, 9, true).withProgression(1).withSwitch(4));
        patients.add(Patient.of("g", Arm.CONTROL, 9, true).withProgression(5).withSwitch(6));
        Figure figure =
                SwitchFigures.timing(Map.of(Arm.CONTROL, new SwitchTimes(Trial.of(patients), Arm.CONTROL)), DAYS);
        assertDraws(figure, 0, new double[] {0, 4, 4, 6, 6, 6, 6}, 0, 0, 1, 1, 2, 2, 2);
        assertDraws(figure, 1, new double[] {0, 1, 1, 3, 3, 3, 3}, 0, 0, 0.5, 0.5, 1, 1, 1);
    }

    @Test
    void anAxisHasOneNotation() {
        assertThat(Axis.linear("", 0, 2e-6).ticks().values()).containsExactly("0", "5E−7", "1E−6", "1.5E−6", "2E−6");
        assertThat(Axis.linear("", 0, 2e-3).ticks().values())
                .containsExactly("0", "0.0005", "0.001", "0.0015", "0.002");
    }

    @Test
    void aLongTitleIsBrokenAndLosesNothing() {
        Graphics2D g = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
        String name = "experimental_path_tran_jump2[log_progression_time]";
        List<String> lines = Style.lines(g, Style.label(name), Style.BOLD, 150);
        assertThat(lines).hasSizeGreaterThan(1).allMatch(line -> Style.width(g, line, Style.BOLD) <= 150);
        assertThat(String.join("", lines)).isEqualTo(name);
    }

    @Test
    void imageIoReadsBackEveryPixel() throws IOException {
        BufferedImage image = new BufferedImage(3, 4, BufferedImage.TYPE_3BYTE_BGR);
        // The second and third rows are the same.
        int[] pixels = IntStream.of(1, 2, 3, 4, 5, 6, 4, 5, 6, 7, 8, 9)
                .map(k -> 0xFF000000 | k * 0x1B0D03)
                .toArray();
        image.setRGB(0, 0, 3, 4, pixels, 0, 3);
        assertThat(ImageIO.read(new ByteArrayInputStream(Png.of(image))).getRGB(0, 0, 3, 4, null, 0, 3))
                .containsExactly(pixels);
    }

    private static XYSeries last(Figure figure, int panel) {
        return fromEnd(figure, panel, 0);
    }

    private static XYSeries fromEnd(Figure figure, int panel, int back) {
        List<XYSeries> series = figure.panels().get(panel).series();
        return series.get(series.size() - 1 - back);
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
