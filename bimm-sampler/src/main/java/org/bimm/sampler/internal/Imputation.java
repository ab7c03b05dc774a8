package org.bimm.sampler.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.IndexSort;
import org.bimm.model.Transition;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Who is imputed and how the outcome model is refitted: all that the draws of one analysis have in common. */
public final class Imputation {
    final Trial trial;
    final List<ArmModel> arms;
    /** The switchers' rows, arm after arm. */
    final int[] moving;

    final double[] observedTimes;
    final boolean[] observedEvents;
    /** The strata of the outcome model, if it has no covariates. */
    final List<Stratum> strata;

    final Supplier<Refit> refits;
    final double effectModifier;

    final boolean completes;
    final long seed;

    /** Plans for these arms of a sorted trial, with or without the {@link Completion} of censored times. */
    public Imputation(Trial trial, List<ArmModel> arms, Settings settings, boolean completes) {
        this.completes = completes;
        seed = settings.get(Settings.SEED);
        this.trial = trial;
        this.arms = arms;
        effectModifier = settings.get(Settings.EFFECT_MODIFIER);
        observedTimes = new double[trial.size()];
        observedEvents = new boolean[trial.size()];
        for (int row = 0; row < trial.size(); row++) {
            observedTimes[row] = trial.patient(row).time();
            observedEvents[row] = trial.patient(row).event();
        }
        List<Integer> rows = new ArrayList<>();
        for (ArmModel model : arms) {
            int[] switchers = trial.rows(patient -> patient.arm() == model.arm() && patient.switched());
            double[] afterProgression = new double[switchers.length];
            Arrays.setAll(afterProgression, i -> Transition.DEATH_AFTER_SWITCH.exit(trial.patient(switchers[i])));
            for (int i : IndexSort.of(afterProgression)) {
                rows.add(switchers[i]);
            }
        }
        moving = rows.stream().mapToInt(Integer::intValue).toArray();
        int[] everyone = trial.rows(patient -> true);
        int[] stratum = Regressors.strata(trial, settings.get(Settings.STRATA), everyone);
        // The fit of the reported counterfactual data set gives these warnings.
        Design covariates = Regressors.design(
                trial, settings.get(Settings.COVARIATES), everyone, "the outcome model", warning -> {});
        Ties ties = settings.get(Settings.TIES);
        strata = covariates.names().isEmpty() ? Stratum.of(trial, moving, stratum, ties) : List.of();
        refits = covariates.names().isEmpty()
                ? TwoArmRefit.prepare(strata, trial.size())
                : CovariateRefit.prepare(trial, moving, stratum, ties, covariates);
    }

    /** Returns whether some arm's hazard without a switch must be taken from the hazard ratio itself. */
    public boolean needsFixedPoint() {
        return arms.stream().anyMatch(ArmModel::everyoneSwitched);
    }

    /**
     * Returns λ₂ / λ₂* for an arm in which everyone switched, given the log hazard ratio. Control patients who switch
     * gain the treatment's effect, and experimental patients lose it.
     */
    public double ratio(Arm arm, double logHazardRatio) {
        return Math.exp((arm == Arm.CONTROL ? -effectModifier : effectModifier) * logHazardRatio);
    }

    List<Patient> switchers(Arm arm) {
        return Arrays.stream(moving)
                .mapToObj(trial::patient)
                .filter(patient -> patient.arm() == arm)
                .toList();
    }
}
