package org.bimm.simulate;

/**
 * When control patients are offered the switch, if that is not at progression. At most one of the two is above 0.
 *
 * @param time the time since their own entry, as in an open-label extension
 * @param date the time since the trial's first entry, as when it is unblinded
 */
record Offer(double time, double date) {
    static Offer of(ScenarioKeys keys, double accrual, double duration) {
        Offer offer = new Offer(
                keys.extra(
                        "crossover.offer_time",
                        time -> time > 0 && !(time >= duration),
                        "use a time since entry between 0 and the duration"),
                keys.extra(
                        "crossover.offer_date",
                        date -> date > 0 && !(date < accrual || date >= duration),
                        "use a positive time since the first entry, from the end of accrual and before the duration"));
        if (offer.time > 0 && offer.date > 0) {
            keys.refuse("crossover.offer_date", "the switch is offered once, so keep either this or offer_time");
        }
        return offer;
    }

    boolean isScheduled() {
        return time > 0 || date > 0;
    }

    /** Returns the time to a scheduled offer, for a patient who enters on this date. */
    double after(double entry) {
        return time > 0 ? time : date - entry;
    }
}
