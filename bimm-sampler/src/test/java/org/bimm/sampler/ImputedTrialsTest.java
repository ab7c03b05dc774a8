package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.sampler.internal.inference.Pooled;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On small trials, whose intervals are wide, skewed or unbounded, Rubin's rules give the method's answer or there is a warning. */
class ImputedTrialsTest {
    private static final int TRIALS = 16;
    private static final int IMPUTATIONS = 100;
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 200)
            .with(BimmSettings.WARMUP, 50)
            .with(BimmSettings.IMPUTATIONS, IMPUTATIONS);

    static Stream<Estimator> methods() {
        return Stream.of(Bimm.calibrated(), Bimm.robust());
    }

    /** With 100 trials the mean errs by at most 1/10 SE, and the pooled SE by at most 1/14 of itself. */
    @ParameterizedTest
    @MethodSource("methods")
    void rubinsRulesAgreeOrThereIsAWarning(Estimator method) {
        int agreed = 0;
        int unbounded = 0;
        for (int seed = 0; seed < TRIALS; seed++) {
            Result result = method.estimate(small(seed, seed % 2 == 0 ? 0.15 : 0.8), QUICK);
            if (!result.isEstimable()) {
                continue;
            }
            Estimate own = result.estimate();
            Estimate rubin = rubin(result.attachment(ImputedTrials.class).orElseThrow());
            boolean warned = result.warnings().stream().anyMatch(warning -> warning.startsWith("Rubin's rules"));
            double error = own.standardError();
            if (own.pValue() > 0.1) {
                assertThat(rubin.pValue()).as("seed %d", seed).isGreaterThan(0.05);
            }
            if (Double.isNaN(error)) {
                unbounded++;
                assertThat(warned).as("seed %d", seed).isTrue();
                // The spread is kept: Rubin's interval is at least half as long as the method's reaches, which is to
                // ±5.
                assertThat(rubin.logUpper() - rubin.logLower())
                        .as("seed %d", seed)
                        .isGreaterThan((Math.min(5, own.logUpper()) - Math.max(-5, own.logLower())) / 2);
            } else if (!warned) {
                agreed++;
                assertThat(rubin.logHazardRatio())
                        .as("seed %d", seed)
                        .isCloseTo(own.logHazardRatio(), within(3 * error / 10));
                assertThat(rubin.standardError()).as("seed %d", seed).isCloseTo(error, within(3 * error / 14));
            }
        }
        assertThat(agreed).isGreaterThanOrEqualTo(TRIALS / 3);
        assertThat(unbounded).isPositive();
    }

    private static Estimate rubin(ImputedTrials trials) {
        double[] estimates = new double[trials.size()];
        double[] variances = new double[trials.size()];
        for (int m = 0; m < trials.size(); m++) {
            Estimate fit = OutcomeModel.fit(trials.get(m), QUICK, Result.builder());
            estimates[m] = fit.logHazardRatio();
            variances[m] = fit.standardError() * fit.standardError();
        }
        Pooled pooled = Pooled.of(estimates, variances);
        return Estimate.wald(pooled.estimate(), pooled.standardError(), 0.95);
    }

    /** Returns 60 patients, of whom every control patient switches at progression. The drug halves a hazard of 1. */
    private static Trial small(int seed, double meanProgression) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Patient> patients = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            boolean control = i % 2 == 0;
            double progression = meanProgression * random.nextExponential();
            double start = control ? progression : 0;
            double untreated = random.nextExponential();
            double death = untreated < start ? untreated : start + 2 * (untreated - start);
            double time = Math.min(death, 3);
            double seen = progression < time ? progression : Patient.NEVER;
            patients.add(new Patient(
                    "p" + i,
                    control ? Arm.CONTROL : Arm.EXPERIMENTAL,
                    time,
                    death < 3,
                    seen,
                    control ? seen : Patient.NEVER,
                    3));
        }
        return Trial.of(patients);
    }
}
