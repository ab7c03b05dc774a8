package org.bimm.simulate;

import org.bimm.hazard.Crossover;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/**
 * Works out a life from one measurement or offer to the next, up to the trial's duration. Without a marker or a scheduled offer
 * it agrees with {@link DirectCourse} but for rounding.
 */
final class SteppedCourse {
    /** A log hazard ratio beyond this means at once, or never, and could overflow. */
    private static final double FARTHEST = 50;

    private final TrialDesign design;
    private final Arm arm;
    private final Life.Luck luck;
    private final boolean offeredAtProgression;

    private double now = 0;
    private double marker = 0;

    // The cumulative hazards that are left to reach.
    private double toProgression;
    private double toDeath;

    // When the patient is next to choose whether to switch, and when they switch early without being offered it.
    private double choice;
    private double earlySwitch;

    private double progression = Patient.NEVER;
    private double switchTime = Patient.NEVER;
    private double death = Patient.NEVER;

    SteppedCourse(TrialDesign design, Arm arm, Life.Luck luck, double entry) {
        this.design = design;
        this.arm = arm;
        this.luck = luck;
        offeredAtProgression = arm == Arm.EXPERIMENTAL || !design.offer.isScheduled();
        toProgression = luck.toProgression();
        toDeath = luck.toDeath();
        choice = offeredAtProgression ? Patient.NEVER : afterWaiting(design.offer.after(entry));
        earlySwitch = design.seen(design.earlySwitch.inverseCumulative(luck.toEarlySwitch()));
    }

    Life life() {
        Marker.Walk walk = new Marker.Walk(design.marker, arm, luck.markerSeed());
        while (now < design.duration && death == Patient.NEVER) {
            if (walk.due() < Patient.NEVER && !Times.before(now, walk.due())) {
                marker = walk.measure(switchTime);
            }
            if (now >= earlySwitch || (now >= choice && luck.accepts(design.marker.switchLogOdds() * marker))) {
                switchTime = now;
                earlySwitch = Patient.NEVER;
                choice = Patient.NEVER;
            } else if (now >= choice) {
                choice = Patient.NEVER;
            }
            double until = Math.min(Math.min(walk.due(), design.duration), Math.min(choice, earlySwitch));
            if (progression == Patient.NEVER) {
                stepBeforeProgression(until);
            } else {
                stepAfterProgression(until);
            }
        }
        return new Life(progression, Patient.NEVER, switchTime, death);
    }

    private void stepBeforeProgression(double until) {
        ThreeStateModel model = switchTime == Patient.NEVER ? design.model(arm) : design.earlySwitcher;
        double deathRatio = ratio(design.marker.deathLogRatio());
        double progressionRatio = ratio(design.marker.progressionLogRatio());
        double dies = reach(model.death(), toDeath / deathRatio);
        double progresses = reach(model.progression(), toProgression / progressionRatio);
        double end = Math.min(until, progresses);
        if (dies <= end) {
            death = dies;
            return;
        }
        toDeath -= deathRatio * spent(model.death(), end);
        toProgression -= progressionRatio * spent(model.progression(), end);
        now = end;
        if (progresses <= until) {
            progression = progresses;
            earlySwitch = Patient.NEVER;
            if (offeredAtProgression && switchTime == Patient.NEVER) {
                choice = afterWaiting(progression);
            }
        }
    }

    private void stepAfterProgression(double until) {
        Crossover hazard = switchTime == Patient.NEVER ? design.model(arm).afterProgression() : design.afterSwitch(arm);
        double ratio = ratio(design.marker.deathLogRatio());
        double soFar = hazard.cumulative(now, progression);
        double spent = ratio * (hazard.cumulative(until, progression) - soFar);
        if (spent >= toDeath) {
            death = Math.max(now, hazard.inverseCumulative(soFar + toDeath / ratio, progression));
        }
        toDeath -= spent;
        now = until;
    }

    private double afterWaiting(double offered) {
        return design.seen(design.seen(offered) + design.delay * luck.toSwitch());
    }

    private double ratio(double logRatio) {
        return Math.exp(Math.max(-FARTHEST, Math.min(FARTHEST, logRatio * marker)));
    }

    private double reach(PiecewiseHazard hazard, double left) {
        return Math.max(now, hazard.inverseCumulative(hazard.cumulative(now) + left));
    }

    private double spent(PiecewiseHazard hazard, double until) {
        return hazard.cumulative(until) - hazard.cumulative(now);
    }
}
