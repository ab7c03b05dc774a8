package org.bimm.simulate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.trial.Patient;

/**
 * When an arm's patients are offered the switch, how many take it up and how long they wait.
 *
 * @param offer when it is offered, if not at progression
 * @param uptake the chance of being meant to switch, which counts those who die or are censored while waiting
 * @param delay the mean wait
 */
record SwitchingFit(Offer offer, double uptake, double delay) {
    private static final Offer AT_PROGRESSION = new Offer(0, 0);
    private static final int EM_STEPS = 2000;

    /** Fewer switches before progression than this cannot show a scheduled offer. */
    private static final int FEWEST_FOR_SCHEDULE = 10;

    static SwitchingFit ofControl(List<Patient> patients, FollowUpFit followUp) {
        long early = patients.stream().filter(Patient::switchedEarly).count();
        Offer offer = early < FEWEST_FOR_SCHEDULE ? AT_PROGRESSION : schedule(patients, followUp);
        if (offer.isScheduled()) {
            return of(
                    offer,
                    patients,
                    patient -> offer.after(followUp.duration() - patient.cutoffTime()),
                    OptionalDouble.empty());
        }
        return of(
                offer,
                patients.stream().filter(patient -> !patient.switchedEarly()).toList(),
                Patient::progressionTime,
                OptionalDouble.empty());
    }

    /** A scenario has one mean wait, and offers the experimental arm its switch at progression. */
    SwitchingFit inExperimentalArm(List<Patient> patients) {
        return of(AT_PROGRESSION, patients, Patient::progressionTime, OptionalDouble.of(delay));
    }

    /** An offer is scheduled if the switches come in a burst: the time before the first is longer than their interquartile range. */
    private static Offer schedule(List<Patient> patients, FollowUpFit followUp) {
        record Burst(Offer offer, double start, double spread) {}
        double[] times = switches(patients, Patient::switchTime);
        Stream<Burst> bursts = Stream.of(new Burst(new Offer(times[0], 0), times[0], spread(times)));
        if (followUp.hasCutoffs()) {
            double[] dates =
                    switches(patients, patient -> followUp.duration() - patient.cutoffTime() + patient.switchTime());
            // A scenario cannot make the offer during accrual.
            double date = Math.max(dates[0], followUp.accrual());
            if (date <= Stats.quantile(dates, 0.25)) {
                bursts = Stream.concat(bursts, Stream.of(new Burst(new Offer(0, date), dates[0], spread(dates))));
            }
        }
        return bursts.filter(burst -> burst.spread() < burst.start() && burst.start() < 0.99 * followUp.duration())
                .min(Comparator.comparingDouble(Burst::spread))
                .map(Burst::offer)
                .orElse(AT_PROGRESSION);
    }

    private static double[] switches(List<Patient> patients, ToDoubleFunction<Patient> time) {
        return patients.stream()
                .filter(Patient::switched)
                .mapToDouble(time)
                .sorted()
                .toArray();
    }

    private static double spread(double[] sorted) {
        return Stats.quantile(sorted, 0.75) - Stats.quantile(sorted, 0.25);
    }

    /** Fits a mixture by EM: a share of the patients switch after an exponential wait, which death or censoring may cut short. */
    private static SwitchingFit of(
            Offer offer, List<Patient> patients, ToDoubleFunction<Patient> offered, OptionalDouble givenDelay) {
        List<Patient> eligible = patients.stream()
                .filter(patient -> Times.before(offered.applyAsDouble(patient), patient.time()))
                .toList();
        double[] waits = switches(
                eligible,
                patient -> Times.before(offered.applyAsDouble(patient), patient.switchTime())
                        ? patient.switchTime() - offered.applyAsDouble(patient)
                        : 0);
        if (waits.length == 0) {
            return new SwitchingFit(offer, 0, 0);
        }
        double[] unswitched = eligible.stream()
                .filter(patient -> !patient.switched())
                .mapToDouble(patient -> patient.time() - offered.applyAsDouble(patient))
                .toArray();
        double seenWaiting = Arrays.stream(waits).sum();
        double uptake = (double) waits.length / eligible.size();
        double delay = givenDelay.orElse(seenWaiting / waits.length);
        for (int step = 0; step < EM_STEPS && delay > 0; step++) {
            double meantTo = waits.length;
            double waiting = seenWaiting;
            for (double time : unswitched) {
                double stillWaiting = uptake * Math.exp(-time / delay);
                double chance = uptake == 1 ? 1 : stillWaiting / (stillWaiting + (1 - uptake));
                meantTo += chance;
                waiting += chance * time;
            }
            uptake = Math.min(1, meantTo / eligible.size());
            delay = givenDelay.orElse(waiting / waits.length);
        }
        return new SwitchingFit(offer, uptake, delay);
    }
}
