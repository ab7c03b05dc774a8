package org.bimm.simulate;

import org.bimm.trial.Arm;

/**
 * One patient's whole course, before any censoring. Times are the true ones, which visits may see later. They are from entry,
 * and infinite for what never happens; what follows the trial's duration may be left infinite too.
 */
record Life(double progression, double complication, double switchTime, double death) {
    /**
     * A patient's random numbers, which are the same whatever is done about switching. Those named {@code to...} are
     * cumulative hazards to reach.
     *
     * @param chance their chance of taking up the switch, at a marker of 0
     * @param reluctance the uniform number that their chance must exceed
     * @param markerSeed the seed of their marker's noise
     */
    record Luck(
            double toProgression,
            double toDeath,
            double chance,
            double reluctance,
            double toSwitch,
            double toEarlySwitch,
            double toComplication,
            long markerSeed) {
        /** Returns whether they take up the switch, once this is added to their log odds. */
        boolean accepts(double logOdds) {
            return reluctance < shifted(chance, logOdds);
        }
    }

    /** Works out the course of a patient who enters on this date. */
    static Life of(TrialDesign design, Arm arm, Luck luck, double entry) {
        return design.marker.isMeasured() || design.offer.isScheduled()
                ? new SteppedCourse(design, arm, luck, entry).life()
                : new DirectCourse(design, arm, luck).life();
    }

    /** Returns a chance after adding to its log odds. */
    static double shifted(double chance, double logOdds) {
        return logOdds == 0 || chance == 0 || chance == 1
                ? chance
                : 1 / (1 + (1 - chance) / chance * Math.exp(-logOdds));
    }
}
