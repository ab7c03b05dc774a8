package org.bimm.stage;

import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.trial.Patient;

/** The built-in rules in their plain form. A pipeline that is given one of them runs its tuned twin instead. */
enum BuiltInImputation implements Imputation {
    MAP {
        @Override
        public FollowUp impute(Switcher switcher, UniformRandomProvider random) {
            return new FollowUp(
                    switcher.timeWithoutSwitch(switcher.hazardSurvived()),
                    switcher.patient().event());
        }
    },
    COMPLETE {
        @Override
        public FollowUp impute(Switcher switcher, UniformRandomProvider random) {
            Patient patient = switcher.patient();
            double beyond = patient.event() ? 0 : -Math.log1p(-random.nextDouble());
            return FollowUp.ofDeath(
                    switcher.timeWithoutSwitch(switcher.hazardSurvived() + beyond),
                    patient.event() ? patient.cutoffTime() : patient.time());
        }
    }
}
