package org.bimm.sampler.internal.refit;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.bimm.estimate.Estimate;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/** The outcome model of one trial, and the one place that chooses how to refit it. Immutable, and shared by all threads. */
public final class Refits {
    private final int patients;
    private final double[] limits;

    /** The strata, if the model has no covariates. */
    private final List<Stratum> strata;

    private final Supplier<SingleRefit> singles;
    private final @Nullable Supplier<CovariateRefit> withCovariates;

    /**
     * Prepares the model.
     *
     * @param moving the rows of the patients whose times will be imputed, in that order
     * @param limits for each of them, a time at which they are often censored, or +∞
     * @param stratum each row's stratum, numbered from 0
     */
    public Refits(Trial trial, int[] moving, double[] limits, int[] stratum, Design covariates, Ties ties) {
        patients = trial.size();
        this.limits = limits;
        boolean armAlone = covariates.names().isEmpty();
        strata = armAlone ? Stratum.of(trial, moving, stratum, ties) : List.of();
        withCovariates = armAlone ? null : CovariateRefit.prepare(trial, moving, stratum, ties, covariates);
        singles = withCovariates == null ? TwoArmRefit.prepare(strata, patients) : withCovariates::get;
    }

    /** Takes any other outcome model, as a function of the moving patients' times and events. */
    public Refits(BiFunction<double[], boolean[], Estimate> model) {
        patients = 0;
        limits = new double[0];
        strata = List.of();
        withCovariates = null;
        singles = () -> new PlainRefit(model);
    }

    /** Returns a source of refits, one for each thread, for about this many fits in all with answers near this guess. */
    public Supplier<RefitWorker> near(double guess, long fits) {
        List<ScoreTable> tables = ScoreTable.of(strata, limits, guess, fits);
        return tables.isEmpty() ? this::oneByOne : () -> new BatchRefit(tables, singles.get(), patients, limits.length);
    }

    /**
     * Returns the same for fits that are to be pooled, and so may each be off by a thousandth of a standard error.
     *
     * @param time with {@code event}, a typical trial's moving patients
     */
    public Supplier<RefitWorker> around(double[] time, boolean[] event, double guess, long fits) {
        return Optional.ofNullable(withCovariates)
                .flatMap(source -> source.get().around(time, event, guess, singles))
                .<Supplier<RefitWorker>>map(source -> () -> new OneByOne(source.get()))
                .orElseGet(() -> near(guess, fits));
    }

    /** Returns a refit that takes one trial at a time. */
    public RefitWorker oneByOne() {
        return new OneByOne(singles.get());
    }

    private static final class OneByOne implements RefitWorker {
        private final SingleRefit single;
        private double estimate;

        OneByOne(SingleRefit single) {
            this.single = single;
        }

        @Override
        public int capacity() {
            return 1;
        }

        @Override
        public void add(double[] time, boolean[] event, double guess, boolean nearby) {
            estimate = nearby ? single.fitNearby(time, event, guess) : single.fit(time, event, guess);
        }

        @Override
        public void finish(double[] logHazardRatio, double[] variance, int from) {
            logHazardRatio[from] = estimate;
            variance[from] = Double.isNaN(estimate) ? Double.NaN : single.variance();
        }
    }
}
