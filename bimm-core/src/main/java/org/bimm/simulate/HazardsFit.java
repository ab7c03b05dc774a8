package org.bimm.simulate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** A trial's hazards as events over exposure, on the one list of cuts that a scenario has. */
final class HazardsFit {
    static final String DROPOUT = "dropout";
    static final String EARLY_SWITCH = "early_rate";

    private static final int MOST_PIECES = 16;
    private static final int EVENTS_PER_CUT = 30;

    /** Each hazard joins neighbouring pieces until they have this many events. */
    private static final int FEWEST_EVENTS = 15;

    /** In each piece, the rates with and without a switch are drawn towards proportional hazards by this many events. */
    private static final double PRIOR_EVENTS = 5;

    /** The Markov clock is taken only if its log-likelihood, less its number of rates, is larger by this much. */
    private static final double MARKOV_MARGIN = 2;

    /** No hazard times the duration is above this, even if all its events are at time 0. */
    private static final double FASTEST = 1e4;

    private static final int PROPORTIONAL_STEPS = 200;

    final boolean markov;
    final Cuts cuts;

    private final double duration;
    private final Map<String, double[]> rates = new LinkedHashMap<>();
    private double score;

    private record Spell(double from, double to, boolean event) {}

    /** The time at risk of one transition, without and after a switch. */
    private record Spells(String key, String switchedKey, List<Spell> unswitched, List<Spell> switched) {
        Spells(String key, String switchedKey) {
            this(key, switchedKey, new ArrayList<>(), new ArrayList<>());
        }

        void add(double to, boolean event) {
            unswitched.add(new Spell(0, to, event));
        }

        void add(double from, double to, boolean event, double switchTime) {
            if (switchTime > from) {
                unswitched.add(new Spell(from, Math.min(to, switchTime), event && switchTime >= to));
            }
            if (switchTime < to || switchTime <= from) {
                switched.add(new Spell(Math.max(from, switchTime), to, event));
            }
        }
    }

    private static final class Counts {
        final double[] events;
        final double[] exposure;

        Counts(List<Spell> spells, Cuts cuts) {
            events = new double[cuts.pieces()];
            exposure = new double[cuts.pieces()];
            for (Spell spell : spells) {
                events[cuts.pieceOf(spell.to())] += spell.event() ? 1 : 0;
                for (int j = 0; j < cuts.pieces(); j++) {
                    exposure[j] += cuts.overlap(j, spell.from(), spell.to());
                }
            }
        }
    }

    /** Unless {@code bothArms}, the experimental arm's switchers count with its other patients. */
    static HazardsFit of(List<Patient> patients, boolean bothArms, FollowUpFit followUp) {
        HazardsFit semiMarkov = new HazardsFit(patients, bothArms, followUp, false);
        HazardsFit markov = new HazardsFit(patients, bothArms, followUp, true);
        return markov.score > semiMarkov.score + MARKOV_MARGIN ? markov : semiMarkov;
    }

    private HazardsFit(List<Patient> patients, boolean bothArms, FollowUpFit followUp, boolean markov) {
        this.markov = markov;
        duration = followUp.duration();
        Spells dropout = new Spells(DROPOUT, "");
        Spells earlySwitch = new Spells(EARLY_SWITCH, "");
        List<Spells> experimental = List.of(
                new Spells("experimental", ""),
                new Spells("experimental_progression", ""),
                new Spells("experimental_after_progression", "experimental_after_switch"));
        List<Spells> control = List.of(
                new Spells("lambda1", "lambda1_star"),
                new Spells("lambda3", "lambda3_star"),
                new Spells("lambda2", "lambda2_star"));
        for (Patient patient : patients) {
            boolean isControl = patient.arm() == Arm.CONTROL;
            List<Spells> own = isControl ? control : experimental;
            boolean progressed = Times.before(patient.progressionTime(), patient.time());
            double left = progressed ? patient.progressionTime() : patient.time();
            double early = isControl && patient.switchedEarly() ? patient.switchTime() : Patient.NEVER;
            own.get(0).add(0, left, patient.event() && !progressed, early);
            own.get(1).add(0, left, progressed, early);
            if (isControl) {
                earlySwitch.add(Math.min(left, early), early < Patient.NEVER);
            }
            if (followUp.hasCutoffs()) {
                double until = followUp.dropoutUntil(patient);
                dropout.add(Math.min(patient.time(), until), !patient.event() && patient.time() < until);
            }
            if (progressed) {
                double origin = markov ? 0 : left;
                double switchTime =
                        patient.switched() && (isControl || bothArms) ? patient.switchTime() : Patient.NEVER;
                own.get(2).add(left - origin, patient.time() - origin, patient.event(), switchTime - origin);
            }
        }
        List<Spells> all = new ArrayList<>(experimental);
        all.addAll(control);
        all.addAll(List.of(dropout, earlySwitch));
        cuts = cuts(all);
        all.forEach(this::fit);
        rates.putIfAbsent(DROPOUT, new double[] {followUp.dropout()});
        // A scenario needs these two even if nobody progresses.
        rates.putIfAbsent("lambda2", rates.getOrDefault("lambda1", new double[cuts.pieces()]));
        rates.putIfAbsent("lambda2_star", rates.getOrDefault("lambda2", new double[cuts.pieces()]));
    }

    /** Returns each hazard's rates, one for each piece or one for all, by the last part of its key in a scenario. */
    Map<String, double[]> rates() {
        return Collections.unmodifiableMap(rates);
    }

    private double rate(double events, double exposure) {
        return events == 0 ? 0 : Math.min(FASTEST / duration, events / exposure);
    }

    /** The cuts are quantiles of all events, each on its own clock. The last piece is halved, since it is much the longest. */
    private static Cuts cuts(List<Spells> all) {
        double[] times = all.stream()
                .flatMap(each -> List.of(each.unswitched(), each.switched()).stream())
                .flatMap(List::stream)
                .filter(Spell::event)
                .mapToDouble(Spell::to)
                .sorted()
                .toArray();
        int pieces = Math.min(MOST_PIECES - 1, times.length / EVENTS_PER_CUT);
        return Cuts.of(IntStream.rangeClosed(1, pieces)
                .mapToDouble(j -> Stats.quantile(times, Math.min(j, pieces - 0.5) / pieces))
                .map(time -> BigDecimal.valueOf(time).round(new MathContext(3)).doubleValue())
                .filter(time -> time > 0 && time < times[times.length - 1])
                .distinct()
                .toArray());
    }

    private void fit(Spells spells) {
        if (spells.unswitched().isEmpty() && spells.switched().isEmpty()) {
            return;
        }
        Cuts joined = joined(spells);
        Counts without = new Counts(spells.unswitched(), joined);
        Counts after = new Counts(spells.switched(), joined);
        double[] shape = new double[joined.pieces()];
        double ratio = 1;
        for (int step = 0; step < PROPORTIONAL_STEPS; step++) {
            double expected = 0;
            for (int j = 0; j < shape.length; j++) {
                shape[j] = rate(without.events[j] + after.events[j], without.exposure[j] + ratio * after.exposure[j]);
                expected += shape[j] * after.exposure[j];
            }
            // Half an event keeps the ratio finite, and makes it 1 where either group is empty.
            ratio = (Stats.sum(after.events) + 0.5) / (expected + 0.5);
        }
        put(spells.key(), joined, without, shape, 1);
        if (!spells.switched().isEmpty()) {
            put(spells.switchedKey(), joined, after, shape, ratio);
        }
        score -= shape.length;
    }

    private Cuts joined(Spells spells) {
        double[] without = new Counts(spells.unswitched(), cuts).events;
        double[] after = new Counts(spells.switched(), cuts).events;
        double remaining = Stats.sum(without) + Stats.sum(after);
        double gathered = 0;
        List<Double> kept = new ArrayList<>();
        for (int j = 0; j < cuts.pieces() - 1; j++) {
            gathered += without[j] + after[j];
            if (gathered >= FEWEST_EVENTS && remaining - gathered >= FEWEST_EVENTS) {
                kept.add(cuts.end(j));
                remaining -= gathered;
                gathered = 0;
            }
        }
        return Cuts.of(kept.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private void put(String key, Cuts joined, Counts counts, double[] shape, double ratio) {
        double[] own = new double[shape.length];
        for (int j = 0; j < own.length; j++) {
            if (shape[j] > 0) {
                own[j] = rate(counts.events[j] + PRIOR_EVENTS, counts.exposure[j] + PRIOR_EVENTS / (ratio * shape[j]));
                score += counts.events[j] * Math.log(own[j]) - own[j] * counts.exposure[j];
            }
        }
        double[] everyPiece = new double[cuts.pieces()];
        Arrays.setAll(everyPiece, j -> own[Times.countBefore(joined.inner(), cuts.end(j))]);
        rates.put(key, everyPiece);
    }
}
