package org.bimm.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.bimm.NotEstimableException;
import org.bimm.estimate.internal.Interactions;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Times;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;
import org.bimm.survival.internal.TwoArmCox;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** The last step of every method: a Cox model of treatment, with the user's covariates, strata and tie method. */
public final class OutcomeModel {
    /** The settings that apply to every method. */
    public static final List<Setting<?>> SETTINGS = List.of(
            Settings.SEED,
            Settings.TIES,
            Settings.LEVEL,
            Settings.COVARIATES,
            Settings.STRATA,
            Settings.BOOTSTRAP,
            Settings.HORIZON);

    private static final String NAME = "the outcome model";

    private static final int SMALL_STRATUM = 30;

    private OutcomeModel() {}

    /**
     * Fits the model and returns its Wald estimate, robust by patient if the rows are weighted. It adds its warnings
     * to the result, and attaches the data and their {@link AdjustedSurvival}.
     *
     * @throws NotEstimableException if a group has no events, the likelihood is monotone in treatment, or treatment
     *     is collinear with the covariates or strata
     */
    public static Estimate fit(AdjustedData data, Settings settings, Result.Builder result) {
        result.attach(AdjustedData.class, () -> data).attach(AdjustedSurvival.class, () -> survival(data, settings));
        requireEvents(data);
        Design design = design(data, settings, result::warn);
        SurvivalData rows = rows(data, settings);
        Ties ties = settings.get(Settings.TIES);
        RegressionFit fit =
                data.isWeighted() ? Cox.fitRobust(rows, design, ties, data.patients()) : Cox.fit(rows, design, ties);
        Regressors.requireFirst(fit, NAME, result::warn);
        double error = fit.standardError(0);
        if (data.isWeighted() && hasSmallStrata(data.trial(), settings)) {
            // The residuals of a small stratum's patients are far from independent, but those of whole strata are not.
            double byStratum =
                    Cox.fitRobust(rows, design, ties, strata(data, settings)).standardError(0);
            error = Math.max(error, byStratum);
            result.warn(
                    Severity.NOTE,
                    "The strata are small, so the standard error is the larger of those robust by patient and by stratum.");
        }
        return Estimate.wald(fit.coefficient(0), error, settings.get(Settings.LEVEL));
    }

    /** Returns that fit's estimate alone, which is all that a resample needs. */
    public static double logHazardRatio(AdjustedData data, Settings settings) {
        requireEvents(data);
        Ties ties = settings.get(Settings.TIES);
        if (data.isPlain() && settings.get(Settings.COVARIATES).isEmpty()) {
            OptionalDouble found = TwoArmCox.logHazardRatio(
                    data.stops(), data.events(), data.treated(), strata(data, settings), ties == Ties.EFRON);
            if (found.isPresent()) {
                return found.getAsDouble();
            }
        }
        RegressionFit fit = Cox.fit(rows(data, settings), design(data, settings, warning -> {}), ties);
        Regressors.requireFirst(fit, NAME, warning -> {});
        return fit.coefficient(0);
    }

    /** Returns the same, and attaches the data's {@link AdjustedSurvival}. */
    public static double logHazardRatio(AdjustedData data, Settings settings, Result.Builder result) {
        result.attach(AdjustedSurvival.class, () -> survival(data, settings));
        return logHazardRatio(data, settings);
    }

    private static void requireEvents(AdjustedData data) {
        for (Arm arm : Arm.values()) {
            if (!data.hasEvent(arm)) {
                throw new NotEstimableException("after adjustment the " + arm.label() + " arm has no events");
            }
        }
    }

    /**
     * Returns {@link Cox#proportionalHazardsZ} for treatment. It is NaN for weighted rows, to which the test does not
     * apply.
     */
    public static double proportionalHazardsZ(AdjustedData data, Settings settings) {
        return data.isWeighted()
                ? Double.NaN
                : Cox.proportionalHazardsZ(
                        rows(data, settings), design(data, settings, warning -> {}), settings.get(Settings.TIES));
    }

    private static Design design(AdjustedData data, Settings settings, Consumer<String> warnings) {
        Interactions products = new Interactions(data.trial());
        List<String> covariates = products.expand(settings.get(Settings.COVARIATES));
        Design treatment = Design.of("arm", data.treated()).and(data.switchTerms());
        return covariates.isEmpty()
                ? treatment
                : treatment.and(Regressors.design(
                        products.trial(), covariates, data.patients(), strataAtRisk(data, settings), NAME, warnings));
    }

    /** Returns each row's stratum, or −1 if the row ends before the stratum's first event and so is in no risk set. */
    private static int[] strataAtRisk(AdjustedData data, Settings settings) {
        int[] strata = strata(data, settings);
        double[] firstEvent = new double[data.trial().size()];
        Arrays.fill(firstEvent, Double.POSITIVE_INFINITY);
        double[] stop = data.stops();
        boolean[] event = data.events();
        for (int i = 0; i < strata.length; i++) {
            if (event[i]) {
                firstEvent[strata[i]] = Math.min(firstEvent[strata[i]], stop[i]);
            }
        }
        for (int i = 0; i < strata.length; i++) {
            double first = firstEvent[strata[i]];
            strata[i] = Double.isInfinite(first) || Times.before(stop[i], first) ? -1 : strata[i];
        }
        return strata;
    }

    private static SurvivalData rows(AdjustedData data, Settings settings) {
        return data.survivalData().withStrata(strata(data, settings));
    }

    private static int[] strata(AdjustedData data, Settings settings) {
        return Regressors.strata(data.trial(), settings.get(Settings.STRATA), data.patients());
    }

    /** Returns whether a fifth or more of the patients are in small strata. */
    private static boolean hasSmallStrata(Trial trial, Settings settings) {
        int[] sizes = new int[trial.size()];
        for (int stratum : Regressors.strata(trial, settings.get(Settings.STRATA), trial.rows(patient -> true))) {
            sizes[stratum]++;
        }
        return sizes[0] < trial.size()
                && 5 * Arrays.stream(sizes).filter(size -> size < SMALL_STRATUM).sum() >= trial.size();
    }

    /** Returns both arms' Kaplan-Meier curves of these rows. They ignore covariates and strata. */
    public static AdjustedSurvival survival(AdjustedData data, Settings settings) {
        return AdjustedSurvival.of(
                data.trial(),
                settings,
                (arm, horizon) ->
                        SurvivalCurve.of(KaplanMeier.of(data.survivalData(arm)), horizon, !data.isModelled()));
    }
}
