package org.bimm.simulate;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Draws a scenario's patients. Each takes the same random numbers whatever π2 is. */
final class Simulator {
    /** As a rate of switching, this turns off every kind of it. */
    static final double NO_SWITCHING = Double.NaN;

    private final TrialDesign scenario;
    private final UniformRandomProvider random;
    private final ContinuousSampler exponential;
    private final ContinuousSampler frailty;
    private final boolean switching;
    private final Map<Arm, DoubleUnaryOperator> chanceOfSwitching = new EnumMap<>(Arm.class);

    /** A patient as drawn, with the time from entry to the trial's last day, and that of dropping out. */
    record Drawn(Arm arm, Life life, double covariate, double cutoff, double dropout, long markerSeed) {}

    /** What is seen of one, if the trial is read out so much before its last day. */
    record Seen(Patient patient, double covariate, double complication, long markerSeed) {}

    Simulator(TrialDesign scenario, double share, UniformRandomProvider random) {
        this.scenario = scenario;
        this.random = random;
        exponential = ZigguratSampler.Exponential.of(random);
        frailty = Double.isFinite(1 / scenario.frailty)
                ? AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / scenario.frailty, scenario.frailty)
                : () -> 1;
        switching = !Double.isNaN(share);
        for (Arm arm : Arm.values()) {
            double own = !switching ? 0 : arm == Arm.CONTROL ? share : scenario.experimentalShare;
            chanceOfSwitching.put(
                    arm, scenario.prognosis == null ? x -> own : scenario.prognosis.chanceOfSwitching(own));
        }
    }

    Trial trial() {
        List<Seen> seen = new ArrayList<>();
        observe(scenario.experimental, scenario.control, i -> "P" + (i + 1), seen::add);
        Trial trial = Trial.of(
                seen.stream().map(Seen::patient).toList(),
                scenario.prognosis == null
                        ? List.of()
                        : List.of(Covariate.numeric(
                                scenario.prognosis.name(),
                                seen.stream().mapToDouble(Seen::covariate).toArray())));
        if (scenario.marker.isMeasured()) {
            return trial.withVisits(SimulatedVisits.ofMarker(scenario.marker, seen));
        }
        return scenario.complication.rate() > 0 ? trial.withVisits(SimulatedVisits.ofComplication(seen)) : trial;
    }

    /** Draws so many patients, and passes on those who have entered by the read-out. A target of events is scaled to their number. */
    void observe(int experimental, int control, IntFunction<String> ids, Consumer<Seen> observer) {
        int size = experimental + control;
        IntFunction<Drawn> next = i -> next(i < experimental ? Arm.EXPERIMENTAL : Arm.CONTROL);
        double sooner = 0;
        if (scenario.events > 0) {
            List<Drawn> all = IntStream.range(0, size).mapToObj(next).toList();
            double[] spare = all.stream()
                    .filter(each -> each.life().death() <= Math.min(each.cutoff(), each.dropout()))
                    .mapToDouble(each -> each.cutoff() - each.life().death())
                    .sorted()
                    .toArray();
            int target = (int) Math.max(
                    1, Math.round((double) scenario.events * size / (scenario.experimental + scenario.control)));
            sooner = target <= spare.length ? spare[spare.length - target] : 0;
            next = all::get;
        }
        for (int i = 0; i < size; i++) {
            Drawn drawn = next.apply(i);
            if (drawn.cutoff() > sooner) {
                observer.accept(seen(ids.apply(i), drawn, sooner));
            }
        }
    }

    Drawn next(Arm arm) {
        Prognosis prognosis = scenario.prognosis;
        double covariate = prognosis == null ? 0 : prognosis.quantile(random.nextDouble());
        double own = Math.max(Double.MIN_NORMAL, frailty.sample());
        // Multiplying a patient's hazard is dividing the cumulative hazard that they must reach.
        double toDeath = exponential.sample()
                / (prognosis == null ? own : own * Math.exp(prognosis.logHazardRatio() * covariate));
        double toProgression = exponential.sample() / own;
        double chance =
                withFrailty(Objects.requireNonNull(chanceOfSwitching.get(arm)).applyAsDouble(covariate), own);
        double reluctance = random.nextDouble();
        double toSwitch = exponential.sample();
        double cutoff = scenario.duration - scenario.accrual * random.nextDouble();
        double dropout = scenario.dropout.inverseCumulative(exponential.sample());
        // These three are drawn only where they are needed, so that other scenarios keep their stored trials.
        double toEarlySwitch = scenario.switchesEarly ? exponential.sample() : Patient.NEVER;
        double toComplication = scenario.complication.rate() > 0 ? exponential.sample() : Patient.NEVER;
        long markerSeed = scenario.marker.isMeasured() ? random.nextLong() : 0;
        Life.Luck luck = new Life.Luck(
                toProgression,
                toDeath,
                chance,
                reluctance,
                toSwitch,
                switching && arm == Arm.CONTROL ? toEarlySwitch : Patient.NEVER,
                toComplication,
                markerSeed);
        return new Drawn(
                arm, Life.of(scenario, arm, luck, scenario.duration - cutoff), covariate, cutoff, dropout, markerSeed);
    }

    private double withFrailty(double chance, double own) {
        return scenario.frailtyLogOdds == 0
                ? chance
                : Life.shifted(chance, scenario.frailtyLogOdds * (own - 1) / Math.sqrt(scenario.frailty));
    }

    private Seen seen(String id, Drawn drawn, double sooner) {
        Life life = drawn.life();
        // The death that ends the trial must not be lost to rounding.
        double cutoff = drawn.cutoff() - life.death() == sooner ? life.death() : drawn.cutoff() - sooner;
        double time = Math.min(life.death(), drawn.dropout() < cutoff ? drawn.dropout() : cutoff);
        DoubleUnaryOperator ifInTime = at -> at < time ? at : Patient.NEVER;
        return new Seen(
                new Patient(
                        id,
                        drawn.arm(),
                        time,
                        time == life.death(),
                        ifInTime.applyAsDouble(scenario.seen(life.progression())),
                        ifInTime.applyAsDouble(life.switchTime()),
                        cutoff),
                drawn.covariate(),
                scenario.seen(life.complication()),
                drawn.markerSeed());
    }
}
