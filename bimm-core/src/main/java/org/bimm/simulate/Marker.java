package org.bimm.simulate;

import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/**
 * A number such as tumour burden, which takes a random walk that the drug bends. It changes only when it is measured, so the
 * visits hold all of it.
 *
 * @param interval the time between its measurements
 * @param baselineSd its SD at entry, where its mean is 0
 * @param stepSd the SD of its change from one measurement to the next
 * @param drift its mean change per unit of time without the drug
 * @param drugDrift what the drug adds to that
 * @param deathLogRatio its effect on every hazard of death
 * @param progressionLogRatio its effect on the hazard of progression
 * @param switchLogOdds its effect on the chance of taking up the switch
 */
record Marker(
        double interval,
        double baselineSd,
        double stepSd,
        double drift,
        double drugDrift,
        double deathLogRatio,
        double progressionLogRatio,
        double switchLogOdds) {
    static final String NAME = "marker";
    static final Marker NONE = new Marker(Patient.NEVER, 0, 0, 0, 0, 0, 0, 0);

    private static final int MOST_VISITS = 1000;
    private static final double LARGEST = 1e6;

    static Marker of(ScenarioKeys keys, double duration) {
        ToDoubleFunction<String> sd = key ->
                keys.number(NAME + "." + key, 0, value -> value >= 0 && value <= LARGEST, "use an SD from 0 to 1e6");
        ToDoubleFunction<String> drift = key -> keys.number(
                NAME + "." + key,
                0,
                value -> Math.abs(value) <= LARGEST,
                "use a change per unit of time from -1e6 to 1e6");
        ToDoubleFunction<String> effect =
                key -> keys.number(NAME + "." + key, 0, log -> Math.abs(log) <= 5, "use a number from -5 to 5");
        return new Marker(
                keys.number(
                        NAME + ".interval",
                        Double.NaN,
                        time -> time > 0 && !(duration / time > MOST_VISITS),
                        "use a time of at least the duration divided by " + MOST_VISITS),
                sd.applyAsDouble("baseline_sd"),
                sd.applyAsDouble("step_sd"),
                drift.applyAsDouble("drift"),
                drift.applyAsDouble("drug_drift"),
                effect.applyAsDouble("death_log_hr"),
                effect.applyAsDouble("progression_log_hr"),
                effect.applyAsDouble("switch_log_odds"));
    }

    boolean isMeasured() {
        return interval < Patient.NEVER;
    }

    /** One patient's measurements, in order. A seed gives the same noise whenever they switch, so a path need not be kept. */
    static final class Walk {
        private final Marker marker;
        private final Arm arm;
        private final ContinuousSampler normal;
        private int taken = 0;
        private double noise = 0;

        Walk(Marker marker, Arm arm, long seed) {
            this.marker = marker;
            this.arm = arm;
            normal = ZigguratSampler.NormalizedGaussian.of(new SplitMix64(seed));
        }

        /** Returns when the next measurement is due. */
        double due() {
            return taken == 0 ? 0 : taken * marker.interval;
        }

        /** Takes that measurement, of a patient who switches at this time. */
        double measure(double switchTime) {
            double time = due();
            double unswitched = Math.min(time, switchTime);
            noise += (taken++ == 0 ? marker.baselineSd : marker.stepSd) * normal.sample();
            return noise
                    + marker.drift * time
                    + marker.drugDrift * (arm == Arm.CONTROL ? time - unswitched : unswitched);
        }
    }
}
