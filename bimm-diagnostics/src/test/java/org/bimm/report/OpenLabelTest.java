package org.bimm.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.warning.Severity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The amplification of the fixed point, and where it is reported. */
class OpenLabelTest {
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 100)
            .with(BimmSettings.WARMUP, 50);

    static Stream<Estimator> methods() {
        return Stream.of(Bimm.published(), Bimm.calibrated(), Bimm.robust());
    }

    @ParameterizedTest
    @MethodSource("methods")
    void anOpenLabelExtensionIsPointedToRpsftInTheOpeningSentence(Estimator method) {
        LoadedTrial input = openLabel(600, 0.25);
        Analysis analysis = Analysis.of(input.trial(), List.of(method), QUICK);
        assertThat(analysis.results().get(method.name()).gradedWarnings())
                .anyMatch(warning -> warning.severity() == Severity.GRAVE
                        && warning.topic().equals("amplification")
                        && warning.text().contains("Compare with rpsft"));
        assertThat(new Headline(input, analysis).sentence())
                .contains("by " + method.name() + ", but the adjustment amplifies", "rpsft");
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aTrialInWhichAllSwitchAtProgressionIsNot(Estimator method) {
        LoadedTrial input =
                TrialReader.create().load(Path.of("../bimm-core/src/test/resources/reference/trials/switch100.csv"));
        Analysis analysis = Analysis.of(input.trial(), List.of(method), QUICK);
        Result result = analysis.results().get(method.name());
        assertThat(result.number("amplification")).isGreaterThan(1);
        assertThat(result.warnings()).noneMatch(warning -> warning.contains("amplifies"));
        assertThat(new Headline(input, analysis).sentence()).doesNotContain("amplifies");
    }

    /**
     * Without an effect, the slope is the share of the deaths that come after the switch, so the factor is all deaths over those
     * before it. About 1,000 come before it, which gives that ratio an error of under 3%.
     */
    @Test
    void theFactorIsAllDeathsOverThoseBeforeTheSwitch() {
        Result result = Bimm.calibrated().estimate(openLabel(4000, 0.3).trial(), QUICK);
        assertThat(result.number("amplification")).isCloseTo(Math.expm1(-2) / Math.expm1(-0.3), withinPercentage(12));
    }

    /** The hazard is 1 on either treatment, follow-up ends at time 2, and every living control patient switches at this time. */
    private static LoadedTrial openLabel(int patients, double switchTime) {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("id,arm,time,event,switch_time,cutoff_time\n");
        for (int i = 0; i < patients; i++) {
            double death = random.nextExponential();
            csv.append(i + "," + i % 2 + "," + Math.min(death, 2) + "," + (death < 2 ? 1 : 0) + ","
                    + (i % 2 == 0 && death > switchTime ? Double.toString(switchTime) : "") + ",2\n");
        }
        return TrialReader.create()
                .load("open-label.csv", new ByteArrayInputStream(csv.toString().getBytes(StandardCharsets.UTF_8)));
    }
}
