package org.bimm.sampler;

import java.util.Objects;
import org.bimm.estimate.AdjustedData;
import org.bimm.internal.Stats;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.inference.Inferred;

/**
 * Whole trials as BIMM imputes them, for a model of the user's own. It is attached to the {@link org.bimm.estimate.Result}.
 *
 * <p>Rubin's rules on their Cox fits give the method's answer. Those rules know nothing of the hazard ratio feeding back
 * into its own imputation, so where it does, each trial is imputed with a hazard ratio of its own, spread just widely enough
 * to put that uncertainty between the trials.
 */
public final class ImputedTrials {
    /** Where the feedback is slight the spread that it calls for is huge, and has as slight an effect. */
    private static final double WIDEST = 6;

    private final ImputationPlan imputation;
    private final Inferred inferred;
    private final int size;
    private final int[] usable;

    ImputedTrials(ImputationPlan imputation, Inferred inferred, int size) {
        this.imputation = imputation;
        this.inferred = inferred;
        this.size = size;
        usable = inferred.fits().fitted();
    }

    /** Returns the number of trials: {@link BimmSettings#IMPUTATIONS}. */
    public int size() {
        return size;
    }

    /** Returns a trial, counted from 0, with a row for each patient. They come from evenly spaced draws. */
    public AdjustedData get(int index) {
        Objects.checkIndex(index, size);
        int draw = usable[(int) ((long) index * usable.length / size)];
        Imputer imputer = imputation.imputer();
        imputer.useStream("whole trial", index);
        imputer.load(draw);
        imputer.impute(inferred.fits().imputedWith()[draw] + spread() * Stats.normalQuantile((index + 0.5) / size));
        return imputation.data(imputer);
    }

    /** With feedback f the refit follows b with slope 1 − 1/f, and the pooled variance falls short by a factor f². */
    private double spread() {
        double f = inferred.feedback();
        double error = inferred.estimate().standardError();
        return f > 1 && error > 0 ? error * Math.min(WIDEST, Math.sqrt((f + 1) / (f - 1))) : 0;
    }
}
