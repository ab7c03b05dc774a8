package org.bimm.sampler.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.bimm.internal.Streams;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.sampler.internal.posterior.shared.PathBand;
import org.bimm.sampler.internal.posterior.shared.PathModel;
import org.bimm.sampler.internal.posterior.shared.SharedShape;
import org.bimm.trial.Arm;
import org.bimm.trial.Visits;

/**
 * The checks of a fit's imputed confounders. It is attached to the result, so that it is made only for an analysis that checks itself.
 *
 * @param arms those whose confounders' paths were imputed
 */
public record PathReview(List<OfArm> arms) {
    /**
     * One arm's part.
     *
     * @param fit its predictive checks
     * @param means draws the switchers' mean paths, by confounder in the same order
     */
    public record OfArm(PathFit fit, Supplier<List<List<PathBand>>> means) {}

    /** Reviews a fit that gave this log hazard ratio. */
    public static PathReview of(ImputationPlan plan, double logHazardRatio, long seed) {
        List<OfArm> arms = new ArrayList<>();
        for (UnswitchedHazard hazard : plan.arms()) {
            ArmModel fitted = hazard.draws().model();
            if ((fitted instanceof SuppliedModel supplied ? supplied.fallback() : fitted)
                    instanceof SharedShape model) {
                model.confounderPaths()
                        .ifPresent(paths -> arms.add(
                                of(paths.partsIn(model), hazard, plan.trial().visits(), logHazardRatio, seed)));
            }
        }
        return new PathReview(arms);
    }

    private static OfArm of(PathModel model, UnswitchedHazard hazard, Visits visits, double logHazardRatio, long seed) {
        Arm arm = hazard.data().arm();
        return new OfArm(
                new PathFit(arm, model.checks(visits, hazard.draws(), Streams.of(seed, "path check", arm.indicator()))),
                () -> model.means(
                        visits,
                        hazard.draws(),
                        draw -> hazard.factorIn(draw, logHazardRatio),
                        Streams.of(seed, "path means", arm.indicator())));
    }
}
