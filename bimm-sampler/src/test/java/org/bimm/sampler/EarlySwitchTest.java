package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Streams;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trials in which control patients switch before they progress. */
class EarlySwitchTest {
    private static final String TOO_QUICK = "first signs of progression";
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 100)
            .with(BimmSettings.WARMUP, 20);
    private static final Settings WITH_MARKER = QUICK.with(Settings.SWITCH_COVARIATES, List.of("x"));

    /**
     * Returns a trial whose drug works only by holding back a marker, which is measured every half unit of time and raises every hazard.
     *
     * @param offered the share of control patients who switch at time 1, unless they have progressed
     * @param atProgression the share of the others who switch when they progress
     */
    private static Trial trial(int size, double offered, double atProgression) {
        List<Patient> patients = new ArrayList<>();
        List<String> ids = new ArrayList<>();
        List<Double> starts = new ArrayList<>();
        List<Double> values = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Random random = new Random(Streams.seed(1, "patient", i));
            boolean control = i % 2 == 0;
            double x = random.nextGaussian() / 2;
            boolean early = random.nextDouble() < offered && control;
            boolean later = random.nextDouble() < atProgression && control;
            double toProgression = -Math.log(random.nextDouble());
            double toDeath = -Math.log(random.nextDouble());
            double progression = Patient.NEVER;
            double switchTime = Patient.NEVER;
            double death = Patient.NEVER;
            for (double t = 0; t < 8 && death == Patient.NEVER; t += 0.5) {
                x += (control && t <= switchTime ? 0.15 : 0) + random.nextGaussian() / 6;
                switchTime = early && t == 1 && progression == Patient.NEVER ? t : switchTime;
                ids.add("p" + i);
                starts.add(t);
                values.add(x);
                double rate = 0.25 * Math.exp(x);
                if (progression == Patient.NEVER && toProgression < rate / 2) {
                    progression = t + toProgression / rate;
                    switchTime = later ? Math.min(switchTime, progression) : switchTime;
                }
                toProgression -= rate / 2;
                double from = Math.max(t, Math.min(progression, t + 0.5));
                death = toDeath < rate * (t + 0.5 - from) ? from + toDeath / rate : Patient.NEVER;
                toDeath -= rate * (t + 0.5 - from);
            }
            patients.add(new Patient(
                    "p" + i,
                    control ? Arm.CONTROL : Arm.EXPERIMENTAL,
                    Math.min(8, death),
                    death < 8,
                    progression,
                    switchTime,
                    8));
        }
        return Trial.of(patients)
                .withVisits(Visits.of(
                        ids,
                        starts.stream().mapToDouble(Double::doubleValue).toArray(),
                        List.of(Covariate.numeric(
                                "x",
                                values.stream().mapToDouble(Double::doubleValue).toArray()))));
    }

    /** Dates the switches at progression a moment before it. */
    private static Trial justBefore(Trial trial) {
        return Trial.of(trial.patients().stream()
                        .map(p -> p.switched() && !p.switchedEarly() ? p.withSwitch(p.switchTime() * (1 - 1e-5)) : p)
                        .toList())
                .withVisits(trial.visits());
    }

    /** The two fits have other random numbers and other cuts, so they may differ by four of their joint Monte Carlo errors. */
    @ParameterizedTest
    @CsvSource({"0, 0.85, false", "0, 0.6, true", "0.4, 0.6, false", "0.4, 0.6, true"})
    void theEstimateIsContinuousAsASwitchPassesItsProgression(double offered, double atProgression, boolean marker) {
        Trial trial = trial(500, offered, atProgression);
        Settings settings = marker ? WITH_MARKER : QUICK;
        Result at = Bimm.robust().estimate(trial, settings);
        Result before = Bimm.robust().estimate(justBefore(trial), settings);
        double error = Math.hypot(monteCarloError(at), monteCarloError(before));
        assertThat(before.estimate().logHazardRatio()).isCloseTo(at.estimate().logHazardRatio(), within(4 * error));
        assertThat(before.warnings()).anyMatch(warning -> warning.contains(TOO_QUICK));
        assertThat(at.warnings()).noneMatch(warning -> warning.contains(TOO_QUICK));
    }

    /** The imputation's variance is under that of the estimate, so this bounds the error of the mean of independent draws. */
    private static double monteCarloError(Result result) {
        return result.estimate().standardError() / Math.sqrt(QUICK.get(BimmSettings.DRAWS));
    }

    /** The truth is the estimate from the same patients without switching, so three of the method's standard errors are ample. */
    @Test
    void aBenefitThroughAConfounderIsRemovedBeforeProgressionToo() {
        double truth =
                Baselines.itt().estimate(trial(2400, 0, 0), QUICK).estimate().logHazardRatio();
        Trial trial = trial(2400, 0.8, 0);
        Settings settings = WITH_MARKER.with(BimmSettings.DRAWS, 40);
        Estimate drawn = Bimm.robust().estimate(trial, settings).estimate();
        Estimate kept = Bimm.robust()
                .estimate(trial, settings.with(BimmSettings.OBSERVED_CONFOUNDERS, true))
                .estimate();
        assertThat(drawn.logHazardRatio()).isCloseTo(truth, within(3 * drawn.standardError()));
        assertThat(kept.logHazardRatio()).isGreaterThan(truth + 3 * drawn.standardError());
    }

    @Test
    void aCohortAppliesWhenEverySwitchIsEarly() {
        Trial trial = justBefore(trial(500, 0, 1));
        DoubleFunction<Double> withCohortAt = rate -> {
            double[] times = IntStream.range(0, 300)
                    .mapToDouble(i -> -Math.log((i + 0.5) / 300) / rate)
                    .toArray();
            boolean[] died = new boolean[times.length];
            Arrays.fill(died, true);
            return Bimm.robust()
                    .estimate(
                            trial,
                            QUICK.with(BimmSettings.EXTERNAL, Cohort.of(times, died))
                                    .with(BimmSettings.BORROW, 1.0))
                    .estimate()
                    .logHazardRatio();
        };
        assertThat(withCohortAt.apply(1.2)).isLessThan(withCohortAt.apply(0.4) - 0.3);
    }
}
