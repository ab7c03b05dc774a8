package org.bimm.estimate;

import java.util.concurrent.CancellationException;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.estimate.internal.CovariateChecks;
import org.bimm.estimate.internal.Interactions;
import org.bimm.estimate.internal.SwitchLeakage;
import org.bimm.estimate.internal.WildValues;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** What surrounds every method's own work: a fixed row order, the common checks, and failure as an outcome. */
final class Estimation {
    private Estimation() {}

    static Result run(Estimator method, Trial unsorted, Settings given) {
        SettingsRecord.requireAccepted(method, given);
        Interactions products = new Interactions(unsorted);
        Settings outcome = given.with(Settings.COVARIATES, products.expand(given.get(Settings.COVARIATES)));
        Settings settings = method.settings().contains(Settings.SWITCH_COVARIATES)
                ? outcome.with(Settings.SWITCH_COVARIATES, products.expand(given.get(Settings.SWITCH_COVARIATES)))
                : outcome;
        Trial trial = products.trial().sorted();
        CovariateChecks.requireComplete(trial, settings.get(Settings.COVARIATES), true);
        CovariateChecks.requireComplete(trial, settings.get(Settings.STRATA), false);
        if (method.settings().contains(Settings.SWITCH_COVARIATES)) {
            CovariateChecks.requireKnown(trial, settings.get(Settings.SWITCH_COVARIATES));
        }
        Result.Builder result = Result.builder();
        try {
            requireEvents(trial);
            if (method.settings().contains(Settings.ADJUST)) {
                warnOfSwitches(trial, settings.get(Settings.ADJUST), result);
            }
            for (String name : Interactions.columns(unsorted, given.get(Settings.COVARIATES))) {
                WildValues.warning(trial, name).ifPresent(result::add);
            }
            if (method.settings().contains(Settings.SWITCH_COVARIATES)) {
                for (String name : Interactions.columns(unsorted, given.get(Settings.SWITCH_COVARIATES))) {
                    WildValues.warning(trial, name).ifPresent(result::add);
                    for (Arm arm : settings.get(Settings.ADJUST).arms()) {
                        SwitchLeakage.warning(trial, arm, name).ifPresent(result::add);
                    }
                }
            }
            Estimate estimate = method.compute(trial, settings, result);
            int resamples = settings.find(Settings.BOOTSTRAP).orElse(method.defaultResamples(settings));
            return result.estimated(
                    resamples == 0
                            ? estimate
                            : Bootstrap.interval(method, trial, settings, resamples, estimate, result));
        } catch (NotEstimableException e) {
            return result.notEstimable(e.reason());
        } catch (InvalidInputException | CancellationException e) {
            throw e;
        } catch (Exception | Error e) {
            // Our own methods run out of memory only if the heap is too small, and the user must hear that.
            if (e instanceof OutOfMemoryError full
                    && method.getClass().getClassLoader() == Estimator.class.getClassLoader()) {
                throw full;
            }
            return result.notEstimable("the method's code failed with " + e + "; please report this to its authors");
        }
    }

    static void requireEvents(Trial trial) {
        for (Arm arm : Arm.values()) {
            if (trial.summary(arm).events() == 0) {
                throw new NotEstimableException("the " + arm.label() + " arm has no events");
            }
        }
    }

    private static void warnOfSwitches(Trial trial, Adjust adjust, Result.Builder result) {
        int experimental = trial.summary(Arm.EXPERIMENTAL).switches();
        if (experimental > 0 && !adjust.covers(Arm.EXPERIMENTAL)) {
            result.warn(
                    Text.count(experimental, "patient")
                            + " in the experimental arm switched too. That is left as observed; use `adjust both` to adjust for it.");
        }
        if (trial.rows(adjust::adjusts).length == 0) {
            result.warn(
                    Severity.NOTE, "There is no switch to adjust for, so the estimate is that of intention to treat.");
        }
    }
}
