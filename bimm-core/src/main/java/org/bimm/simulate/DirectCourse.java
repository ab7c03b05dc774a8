package org.bimm.simulate;

import org.bimm.hazard.Crossover;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Works out a life in closed form, where there is no marker and the switch is offered at progression. */
final class DirectCourse {
    private final double progression;
    private double complication = Patient.NEVER;
    private double switchTime = Patient.NEVER;
    private double death;

    private final TrialDesign design;
    private final Arm arm;

    /** The hazard of death after progression as it stands, and the cumulative hazard that is left to reach. */
    private Crossover hazard;

    private double left;

    DirectCourse(TrialDesign design, Arm arm, Life.Luck luck) {
        this.design = design;
        this.arm = arm;
        ThreeStateModel model = design.model(arm);
        double toDeath = luck.toDeath();
        ThreeStateModel.Course course = model.course(luck.toProgression(), toDeath);
        double early = design.seen(design.earlySwitch.inverseCumulative(luck.toEarlySwitch()));
        if (early < Math.min(course.progressionTime(), course.deathTime())) {
            // What is left of each cumulative hazard is spent at the rates after a switch.
            ThreeStateModel after = design.earlySwitcher;
            toDeath += after.death().cumulative(early) - model.death().cumulative(early);
            course = after.course(
                    luck.toProgression()
                            + after.progression().cumulative(early)
                            - model.progression().cumulative(early),
                    toDeath);
            model = after;
            switchTime = early;
        }
        progression = course.progressionTime();
        death = course.deathTime();
        hazard = model.afterProgression();
        left = toDeath - model.death().cumulative(progression);
        if (progression < Patient.NEVER) {
            afterProgression(luck);
        }
    }

    Life life() {
        return new Life(progression, complication, switchTime, death);
    }

    private void afterProgression(Life.Luck luck) {
        Arm other = arm == Arm.CONTROL ? Arm.EXPERIMENTAL : Arm.CONTROL;
        Complication risk = design.complication;
        double rate = risk.rateOn(switchTime < progression ? other : arm);
        double onset = progression + luck.toComplication() / rate;
        double planned = Patient.NEVER;
        if (luck.accepts(0) && switchTime == Patient.NEVER) {
            double waited = design.seen(progression) + design.delay * luck.toSwitch();
            planned = design.seen(
                    design.seen(onset) < waited
                            ? design.seen(onset) + (waited - design.seen(onset)) / risk.switchRatio()
                            : waited);
            onset = planned < onset && onset < Patient.NEVER
                    ? planned + (onset - planned) * rate / risk.rateOn(other)
                    : onset;
        }
        double from = progression;
        for (double change : planned == onset
                ? new double[] {onset}
                : new double[] {Math.min(planned, onset), Math.max(planned, onset)}) {
            if (change >= death) {
                return;
            }
            left -= ratio() * (hazard.cumulative(change, progression) - hazard.cumulative(from, progression));
            from = change;
            if (change == planned) {
                switchTime = planned;
                hazard = design.afterSwitch(arm);
            }
            if (change == onset) {
                complication = onset;
            }
            death = hazard.inverseCumulative(hazard.cumulative(from, progression) + left / ratio(), progression);
        }
    }

    private double ratio() {
        return complication < Patient.NEVER ? design.complication.deathRatio() : 1;
    }
}
