package org.bimm.sampler;

import java.util.Objects;
import org.bimm.estimate.AdjustedData;
import org.bimm.sampler.internal.inference.WholeTrials;
import org.jspecify.annotations.Nullable;

/**
 * Whole trials as BIMM imputes them, for a model of the user's own. It is attached to the {@link org.bimm.estimate.Result}.
 *
 * <p>Rubin's rules on their Cox fits give the method's answer. Those rules know nothing of the hazard ratio feeding back
 * into its own imputation, so where it does, each trial is imputed with a hazard ratio of its own, spread just widely enough
 * to put that uncertainty between the trials. They cannot give an interval that is unbounded or far from symmetric, and the
 * result then has a warning.
 */
public final class ImputedTrials {
    static final ImputedTrials NONE = new ImputedTrials(null, 0);

    private final @Nullable WholeTrials trials;
    private final int size;

    ImputedTrials(@Nullable WholeTrials trials, int size) {
        this.trials = trials;
        this.size = size;
    }

    /** Returns the number of trials: {@link BimmSettings#IMPUTATIONS}. */
    public int size() {
        return size;
    }

    /** Returns a trial, counted from 0, with a row for each patient. They come from evenly spaced draws. */
    public AdjustedData get(int index) {
        Objects.checkIndex(index, size);
        return Objects.requireNonNull(trials).get(index, size);
    }
}
