package org.bimm.sampler;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.bimm.estimate.AdjustedData;
import org.bimm.sampler.internal.inference.WholeTrials;
import org.bimm.warning.Warning;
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
    private final Supplier<WholeTrials> source;
    private final int size;
    private @Nullable WholeTrials trials;

    /** Finding the trials' spread takes many refits, so it waits until one is asked for. */
    ImputedTrials(Supplier<WholeTrials> source, int size) {
        this.source = source;
        this.size = size;
    }

    /** Returns the number of trials, which at first is {@link BimmSettings#IMPUTATIONS}. */
    public int size() {
        return size;
    }

    /** Returns another number of trials from the same fit: those that it would have had with that setting. */
    public ImputedTrials withSize(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("The number of imputed trials is " + count + ": use 0 or more.");
        }
        return new ImputedTrials(this::trials, count);
    }

    /** Returns a trial, counted from 0, with a row for each patient. They come from evenly spaced draws. */
    public AdjustedData get(int index) {
        Objects.checkIndex(index, size);
        return trials().get(index, size);
    }

    /** Returns a warning if Rubin's rules on these trials cannot give the method's interval. */
    public Optional<Warning> warning() {
        return size == 0 ? Optional.empty() : trials().warning();
    }

    private synchronized WholeTrials trials() {
        if (trials == null) {
            trials = source.get();
        }
        return trials;
    }
}
