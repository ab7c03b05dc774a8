package org.bimm.baseline.internal.acceleration;

import org.bimm.baseline.internal.RandomisedArms;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.trial.Trial;

/**
 * The test-based confidence interval of RPSFT and IPE. Its standard error is abs(log HR / z), where z is the
 * intention-to-treat log-rank statistic, so it keeps that test's p-value. This assumes that the log hazard ratio is 0
 * when z is. Adjusting for covariates breaks that, so the bootstrap is then the default.
 */
public final class TestBasedInterval {
    private static final int RESAMPLES = 200;

    /**
     * Estimating ψ adds uncertainty, so a standard error below this multiple of the outcome model's own gets a warning.
     */
    private static final double NARROWEST = 0.8;

    /**
     * For a z nearer 0 than this, the standard error is a ratio of two numbers near 0. It then gets a warning if it
     * exceeds {@link #WIDEST} times the outcome model's own.
     */
    private static final double SMALL_Z = 0.5;

    private static final double WIDEST = 3;

    private TestBasedInterval() {}

    public static int defaultResamples(Settings settings) {
        return settings.get(Settings.COVARIATES).isEmpty() ? 0 : RESAMPLES;
    }

    /** Takes the outcome model's estimate, whose own standard error treats ψ as known. */
    public static Estimate of(Trial trial, Settings settings, Estimate outcome, Result.Builder result) {
        double z = RandomisedArms.logRank(trial, settings).z();
        double ratio = Math.abs(outcome.logHazardRatio() / z);
        double error = ratio > 0 && Double.isFinite(ratio) ? ratio : Double.NaN;
        if (settings.find(Settings.BOOTSTRAP).orElse(defaultResamples(settings)) == 0) {
            warn(settings, error / outcome.standardError(), z, result);
        }
        return Estimate.wald(outcome.logHazardRatio(), error, settings.get(Settings.LEVEL));
    }

    private static void warn(Settings settings, double inflation, double z, Result.Builder result) {
        if (Double.isNaN(inflation)) {
            result.warn(
                    "The arms do not differ at all, so no interval follows from the log-rank test. Use `bootstrap` for one.");
        } else if (!settings.get(Settings.COVARIATES).isEmpty()) {
            result.warn(
                    "Without the bootstrap, the interval sets an adjusted hazard ratio against an unadjusted test, and can be far too short or too long. Leave out `bootstrap 0`.");
        } else if (inflation < NARROWEST || (Math.abs(z) < SMALL_Z && inflation > WIDEST)) {
            result.warn(
                    "The interval keeps the p-value of the log-rank test, which makes it far too "
                            + (inflation < 1 ? "short" : "long")
                            + " here, since the estimate and that test do not vanish together. Use `bootstrap` for a better one.");
        }
    }
}
