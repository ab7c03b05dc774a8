package org.bimm.sampler.internal;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.estimate.AdjustedData;
import org.bimm.internal.Streams;
import org.bimm.survival.SurvivalData;
import org.jspecify.annotations.Nullable;

/** One thread's workspace for one draw at a time: it imputes from a draw of the hazards, and refits the outcome model. */
public final class DrawFitter {
    private static final double NEARBY = 0.2;

    private final Imputation plan;
    private final Imputer[] imputers;
    private final boolean[] tied;
    private final Refit refit;
    private final double[] time;
    private final boolean[] event;

    /** What the completion adds to each switcher's cumulative hazard. */
    final double[] extra;

    private @Nullable Completion completion;
    private double lastImputedWith = Double.NaN;

    /** Makes room. Until it is told to {@link #complete}, censored switchers are mapped too and stay censored. */
    public DrawFitter(Imputation plan) {
        extra = new double[plan.moving.length];
        this.plan = plan;
        imputers = new Imputer[plan.arms.size()];
        tied = new boolean[imputers.length];
        for (int a = 0; a < imputers.length; a++) {
            ArmModel model = plan.arms.get(a);
            imputers[a] = new Imputer(plan.switchers(model.arm()), model.cuts());
            tied[a] = model.everyoneSwitched();
        }
        refit = plan.refits.get();
        time = new double[plan.moving.length];
        event = new boolean[plan.moving.length];
        for (int slot = 0; slot < event.length; slot++) {
            event[slot] = plan.trial.patient(plan.moving[slot]).event();
        }
    }

    /** If the plan completes censored times, does so from now on, with random numbers from this stream. */
    public DrawFitter complete(String purpose, int index) {
        if (plan.completes) {
            UniformRandomProvider random = Streams.of(plan.seed, purpose, index);
            if (completion == null) {
                completion = new Completion(plan, random);
            } else {
                completion.useStream(random);
            }
        }
        return this;
    }

    /** Takes one draw of the hazards, from an array for each arm and variable. */
    public void load(double[][][] hazards, int draw) {
        if (completion != null) {
            completion.draw(hazards, draw, extra);
        }
        loadHazards(hazards, draw);
    }

    /** Takes the hazards alone, and no new random numbers. */
    void loadHazards(double[][][] hazards, int draw) {
        lastImputedWith = Double.NaN;
        for (int a = 0; a < imputers.length; a++) {
            imputers[a].load(hazards[a], draw);
        }
    }

    /** Imputes the switchers' times. Where everyone switched, this log hazard ratio gives the missing hazard. */
    public void impute(double logHazardRatio) {
        tie(logHazardRatio);
        int offset = 0;
        for (int a = 0; a < imputers.length; a++) {
            imputers[a].impute(completion == null ? null : extra, time, offset);
            offset += imputers[a].count();
        }
        if (completion != null) {
            completion.censor(time, event);
        }
    }

    /** Sets the missing hazard of each arm in which everyone switched. */
    void tie(double logHazardRatio) {
        for (int a = 0; a < imputers.length; a++) {
            if (tied[a]) {
                imputers[a].tie(plan.ratio(plan.arms.get(a).arm(), logHazardRatio));
            }
        }
    }

    Imputer controlImputer() {
        return imputers[0];
    }

    /** Refits the last imputation, starting from a guess. Returns NaN if the likelihood has no maximum. */
    public double refit(double guess) {
        return refit.fit(time, event, guess);
    }

    /** Returns g(b): imputes with b, and refits from there. Unless everyone switched, b is only the starting guess. */
    public double imputeAndRefit(double logHazardRatio) {
        impute(logHazardRatio);
        // The variance is about 4 / deaths, so a step this short changes only a small share of the ranks.
        boolean nearby = completion == null && Math.abs(logHazardRatio - lastImputedWith) < NEARBY * refit.variance();
        lastImputedWith = logHazardRatio;
        return nearby ? refit.fitNearby(time, event, logHazardRatio) : refit(logHazardRatio);
    }

    /** Returns the model-based variance of the last refit. */
    public double variance() {
        return refit.variance();
    }

    /** Returns the whole trial as last imputed. */
    public AdjustedData data() {
        return AdjustedData.counterfactual(plan.trial, times(), events());
    }

    /** Returns rows {@code from} to {@code to} of it. */
    SurvivalData rows(int from, int to) {
        return SurvivalData.of(Arrays.copyOfRange(times(), from, to), Arrays.copyOfRange(events(), from, to));
    }

    private double[] times() {
        double[] all = plan.observedTimes.clone();
        for (int slot = 0; slot < time.length; slot++) {
            all[plan.moving[slot]] = time[slot];
        }
        return all;
    }

    private boolean[] events() {
        boolean[] all = plan.observedEvents.clone();
        for (int slot = 0; slot < event.length; slot++) {
            all[plan.moving[slot]] = event[slot];
        }
        return all;
    }
}
