package org.bimm.sampler.internal.setup;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bimm.estimate.Result;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.stage.Assumption;
import org.bimm.stage.Model;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** One arm under one kind of {@link Model}: what to sample, and what its draws say of the hazard without a switch. Immutable. */
public interface ArmSetup {
    /**
     * Sets up an arm. Warnings go into the result.
     *
     * @param supplied whether the draws will come from the user's own sampler
     */
    static ArmSetup of(
            Model model, Trial trial, Arm arm, BimmOptions options, boolean supplied, Result.Builder result) {
        return model.bridge()
                .<ArmSetup>map(bridge -> SharedShapeSetup.of(trial, arm, model.hazards(), bridge, options, result))
                .orElseGet(() -> SeparateSetup.of(trial, arm, model, options, supplied, result));
    }

    /** Returns the model to be sampled. */
    ArmModel model();

    /** Returns how an external cohort was weighed, if one counts in this arm. */
    Optional<CohortWeight> cohort();

    /** Returns whether the model's prior depends on the trial's log hazard ratio, so that it must be {@link #centredAt} one. */
    boolean needsEffect();

    /** Returns the set-up whose prior is at this log hazard ratio. */
    ArmSetup centredAt(double logHazardRatio);

    /** Returns the hazard that switchers would have had, given draws of the {@link #model}. */
    UnswitchedHazard unswitched(HazardDraws draws);

    /** Returns sentences on the parts of the prior that depend on the trial's log hazard ratio, which itself has no prior. */
    List<String> priorGaps();

    /** Returns what the answer assumes of this arm's switchers. */
    Set<Assumption> assumptions();

    /**
     * Warns where the data cannot support the model.
     *
     * @param imputed the arm as imputed at the posterior mean
     */
    void review(ImputedTime imputed, Result.Builder result);

    /** Reports what can be said only once the estimate is known. */
    default void conclude(HazardDraws draws, double logHazardRatio, Result.Builder result) {}
}
