package org.bimm.sampler.internal.inference;

import java.util.Optional;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.refit.RefitWorker;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * Imputes whole trials on which Rubin's rules reproduce an {@link Inferred}. Where a test was inverted, each trial is imputed with
 * its own quantile of a normal distribution of log hazard ratios. The refit is far from linear in that ratio, so the distribution's
 * mean and SD are found by search: on a pilot set of trials, Rubin's estimate and standard error must be the method's.
 * Where a skewed interval holds 1 and that symmetric one would not, the mean gives way.
 */
public final class WholeTrials {
    private static final double FARTHEST = FallingCurve.FARTHEST;
    private static final int PILOT = 200;
    private static final int BISECTIONS = 8;

    /** The largest SD, in standard errors. Where the feedback is slight the SD that it calls for is huge, and has as slight an effect. */
    private static final double WIDEST = 6;

    /** A limit by Rubin's rules agrees with the method's if it is within this share of the interval's width. */
    private static final double AGREEMENT = 0.125;

    /** Where the method does not reject, Rubin's z may pass the method's only up to this share of the critical value. That leaves room for Monte Carlo error. */
    private static final double SAFE_SHARE = 0.85;

    private final Inferred inferred;
    private final double level;
    private final int[] usable;

    /** A normal distribution of what is added to the log hazard ratio that a draw was imputed with. */
    private record Offsets(double mean, double sd) {}

    private final Offsets offsets;

    /** Runs the search, if a test was inverted. The level is that of the method's interval. */
    public WholeTrials(Inferred inferred, double level) {
        this.inferred = inferred;
        this.level = level;
        usable = inferred.fits().fitted();
        offsets = inferred.invertsTest() ? withoutFalseRejection(search()) : new Offsets(0, 0);
    }

    /** Returns one trial of so many, counted from 0. They come from evenly spaced draws. */
    public AdjustedData get(int index, int size) {
        Imputer imputer = inferred.refitter().imputation().imputer();
        impute(imputer, index, size, offsets);
        return inferred.refitter().imputation().data(imputer);
    }

    /** Returns a warning if Rubin's rules cannot give the method's interval. */
    public Optional<Warning> warning() {
        if (!inferred.invertsTest()) {
            return Optional.empty();
        }
        Pooled pooled = pilot(offsets);
        Estimate rubin = Estimate.wald(pooled.estimate(), pooled.standardError(), level);
        Estimate own = inferred.estimate();
        double allowed = AGREEMENT * (rubin.logUpper() - rubin.logLower());
        if (Math.abs(rubin.logLower() - own.logLower()) <= allowed
                && Math.abs(rubin.logUpper() - own.logUpper()) <= allowed
                && holdsOne(rubin) == holdsOne(own)) {
            return Optional.empty();
        }
        return Optional.of(
                new Warning(
                        Severity.CAUTION,
                        "imputed trials",
                        "Rubin's rules on the imputed trials cannot reproduce this interval, since theirs is always bounded and symmetric on the log scale: they give a hazard ratio of about "
                                + Text.brief(rubin.hazardRatio()) + " ("
                                + Text.brief(rubin.lower()) + " to " + Text.brief(rubin.upper())
                                + "). Report the method's own estimate, interval and p-value, and take those of any model that you fit to the imputed trials as rough."));
    }

    private static boolean holdsOne(Estimate estimate) {
        return estimate.logLower() <= 0 && estimate.logUpper() >= 0;
    }

    /** Bisects for the SD, and corrects the mean at each step. An SD is too large if it leaves a trial without a fit. */
    private Offsets search() {
        double target = targetError();
        // The refit follows the mean with a slope below 1, so a correction by a slope of at least a half cannot
        // diverge.
        double slope = Math.max(0.5, 1 - 1 / inferred.feedback());
        Offsets narrow = new Offsets(0, 0);
        double wide = Math.min(FARTHEST, WIDEST * target);
        double mean = 0;
        for (int step = 0; step < BISECTIONS; step++) {
            double sd = (narrow.sd() + wide) / 2;
            double gap = inferred.estimate().logHazardRatio()
                    - pilot(new Offsets(mean, sd)).estimate();
            mean = Double.isNaN(gap) ? narrow.mean() : Math.max(-sd, Math.min(sd, mean + gap / slope));
            Pooled pooled = pilot(new Offsets(mean, sd));
            if (pooled.speaksFor(PILOT) && pooled.standardError() <= target) {
                narrow = new Offsets(mean, sd);
            } else {
                wide = sd;
            }
        }
        return narrow;
    }

    /** Moves the mean towards no effect, as far as is needed for Rubin's rules not to reject a hazard ratio of 1 that the method accepts. */
    private Offsets withoutFalseRejection(Offsets found) {
        Estimate own = inferred.estimate();
        double least = Math.min(own.pValue(), Stats.pValue(SAFE_SHARE * Stats.criticalValue(level)));
        if (!holdsOne(own) || !(pValue(found) < least)) {
            return found;
        }
        double rejects = found.mean();
        double accepts = -own.logHazardRatio();
        for (int step = 0; step < BISECTIONS; step++) {
            double mean = (rejects + accepts) / 2;
            if (pValue(new Offsets(mean, found.sd())) < least) {
                rejects = mean;
            } else {
                accepts = mean;
            }
        }
        return new Offsets(accepts, found.sd());
    }

    private double pValue(Offsets tried) {
        Pooled pooled = pilot(tried);
        return Stats.pValue(pooled.estimate() / pooled.standardError());
    }

    /** An unbounded interval has no standard error, so it is taken to end where the search for its limit did. */
    private double targetError() {
        Estimate own = inferred.estimate();
        return Double.isNaN(own.standardError())
                ? (Math.min(FARTHEST, own.logUpper()) - Math.max(-FARTHEST, own.logLower()))
                        / (2 * Stats.criticalValue(level))
                : own.standardError();
    }

    private Pooled pilot(Offsets tried) {
        Imputer imputer = inferred.refitter().imputation().imputer();
        RefitWorker refit = inferred.refitter().oneByOne();
        double[] estimates = new double[PILOT];
        double[] variances = new double[PILOT];
        for (int index = 0; index < PILOT; index++) {
            impute(imputer, index, PILOT, tried);
            refit.add(imputer.times(), imputer.events(), inferred.estimate().logHazardRatio(), false);
            refit.finish(estimates, variances, index);
        }
        return Pooled.of(estimates, variances);
    }

    private void impute(Imputer imputer, int index, int size, Offsets added) {
        int draw = usable[(int) ((long) index * usable.length / size)];
        double b = inferred.fits().imputedWith()[draw]
                + added.mean()
                + added.sd() * Stats.normalQuantile((index + 0.5) / size);
        imputer.useStream("whole trial", index);
        imputer.load(draw);
        imputer.impute(inferred.invertsTest() ? Math.max(-FARTHEST, Math.min(FARTHEST, b)) : b);
    }
}
