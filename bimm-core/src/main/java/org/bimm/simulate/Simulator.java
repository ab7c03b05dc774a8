package org.bimm.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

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
    record Drawn(Arm arm, Life life, double covariate, double cutoff, double dropout) {}

    /** What is seen of one, if the trial is read out so much before its last day. */
    record Seen(Patient patient, double covariate, double complication) {}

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
        if (scenario.complication.rate() == 0) {
            return trial;
        }
        List<Seen> struck = seen.stream()
                .filter(each -> Times.before(each.complication(), each.patient().time()))
                .toList();
        return trial.withVisits(Visits.of(
                Stream.concat(seen.stream(), struck.stream())
                        .map(each -> each.patient().id())
                        .toList(),
                DoubleStream.concat(
                                Arrays.stream(new double[seen.size()]),
                                struck.stream().mapToDouble(Seen::complication))
                        .toArray(),
                List.of(Covariate.numeric(
                        Complication.NAME,
                        IntStream.range(0, seen.size() + struck.size())
                                .mapToDouble(row -> row < seen.size() ? 0 : 1)
                                .toArray()))));
    }

    /** Draws so many patients, and passes on those who have entered by the read-out. A target of events is scaled to their number. */
    void observe(int experimental, int control, IntFunction<String> ids, Consumer<Seen> observer) {
        int size = experimental + control;
        IntFunction<Drawn> next = i -> next(i < experimental ? Arm.EXPERIMENTAL : Arm.CONTROL);
        double sooner = 0;
        if (scenario.events > 0) {
            List<Drawn> all = IntStream.range(0, size).mapToObj(next).toList();
            double[] spare = all.stream()
                    .filter(each -> each.life().death <= Math.min(each.cutoff(), each.dropout()))
                    .mapToDouble(each -> each.cutoff() - each.life().death)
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
        boolean offered = random.nextDouble()
                < withFrailty(Objects.requireNonNull(chanceOfSwitching.get(arm)).applyAsDouble(covariate), own);
        double toSwitch = exponential.sample();
        double cutoff = scenario.duration - scenario.accrual * random.nextDouble();
        double dropout = exponential.sample() / scenario.dropout;
        // These two are drawn only where they are needed, so that other scenarios keep their stored trials.
        double toEarlySwitch = scenario.earlyRate > 0 ? exponential.sample() : Patient.NEVER;
        double toComplication = scenario.complication.rate() > 0 ? exponential.sample() : Patient.NEVER;
        Life.Luck luck = new Life.Luck(
                toProgression,
                toDeath,
                offered,
                toSwitch,
                switching && arm == Arm.CONTROL ? toEarlySwitch : Patient.NEVER,
                toComplication);
        return new Drawn(arm, new Life(scenario, arm, luck), covariate, cutoff, dropout);
    }

    private double withFrailty(double chance, double own) {
        if (scenario.frailtyLogOdds == 0 || chance == 0) {
            return chance;
        }
        return 1
                / (1
                        + (1 - chance)
                                / chance
                                * Math.exp(-scenario.frailtyLogOdds * (own - 1) / Math.sqrt(scenario.frailty)));
    }

    private Seen seen(String id, Drawn drawn, double sooner) {
        Life life = drawn.life();
        // The death that ends the trial must not be lost to rounding.
        double cutoff = drawn.cutoff() - life.death == sooner ? life.death : drawn.cutoff() - sooner;
        double time = Math.min(life.death, drawn.dropout() < cutoff ? drawn.dropout() : cutoff);
        DoubleUnaryOperator ifInTime = at -> at < time ? at : Patient.NEVER;
        return new Seen(
                new Patient(
                        id,
                        drawn.arm(),
                        time,
                        time == life.death,
                        ifInTime.applyAsDouble(scenario.seen(life.progression)),
                        ifInTime.applyAsDouble(life.switchTime),
                        cutoff),
                drawn.covariate(),
                scenario.seen(life.complication));
    }
}
