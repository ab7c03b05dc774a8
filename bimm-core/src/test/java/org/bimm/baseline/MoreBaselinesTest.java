package org.bimm.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bimm.Reference;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.survival.Aft;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.Logistic;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;
import org.bimm.survival.Weibull;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** R's answers are on {@code switch75}, with {@code x <- sin(1:400)} and {@code g <- letters[1 + 1:400 %% 3]}. */
class MoreBaselinesTest {
    private static final Trial TRIAL = Trial.of(
            Reference.trial("switch75").patients(),
            List.of(
                    Covariate.numeric("x", Reference.byRow(Math::sin)),
                    Covariate.categorical(
                            "g",
                            IntStream.rangeClosed(1, 400)
                                    .mapToObj(i -> "abc".substring(i % 3, i % 3 + 1))
                                    .toList())));
    private static final Settings QUICK = Settings.defaults().with(Settings.BOOTSTRAP, 0);

    @ParameterizedTest
    @CsvSource({
        "WEIBULL, 0.44676185, 0.11614576, 1312.28368545",
        "EXPONENTIAL, 0.49170465, 0.13086482, 1315.28896067",
        "LOGNORMAL, 0.49433132, 0.15346279, 1353.69020162",
        "LOGLOGISTIC, 0.43953063, 0.13243559, 1326.43687918"
    })
    void eachFamilyMatchesSurvreg(Aft family, double coefficient, double error, double aic) {
        double[] time = Reference.column(TRIAL, Patient::time);
        boolean[] event = Reference.flags(TRIAL, Patient::event);
        Design design = Design.of(
                        "arm", Reference.column(TRIAL, patient -> patient.arm().indicator()))
                .and(Design.of("x", Reference.byRow(Math::sin)));
        RegressionFit fit = family.fit(time, event, design);
        assertThat(new double[] {fit.coefficient(0), fit.standardError(0), family.aic(time, event, design)})
                .containsExactly(new double[] {coefficient, error, aic}, within(1e-7));
    }

    @Test
    void interactionsMatchCoxph() {
        for (List<String> terms : List.of(List.of("x*g"), List.of("g", "x", "x:g", "g*x"))) {
            assertThat(Baselines.itt()
                            .estimate(TRIAL, QUICK.with(Settings.COVARIATES, terms))
                            .estimate()
                            .logHazardRatio())
                    .isCloseTo(-0.5237893401, within(1e-8));
        }
    }

    /** With one binary regressor, the penalty adds a half to each cell of the table. */
    @Test
    void firthsPenaltyKeepsASeparatedFitFinite() {
        Logistic fit = Logistic.withFirthsPenalty(
                new boolean[] {false, false, false, true, true}, Design.of("x", 0, 0, 0, 1, 1));
        assertThat(fit.fit().coefficient(0)).isCloseTo(Math.log(2.5 / 0.5 * 3.5 / 0.5), within(1e-5));
    }

    @Test
    void aSeparatedModelOfSwitchingWarnsOfThePenaltyAndNotOfAnInfiniteCoefficient() {
        Trial trial = Trial.of(
                TRIAL.patients(),
                List.of(Covariate.numeric("tell", Reference.column(TRIAL, p -> p.switched() ? 1 : 0))));
        Result result = Baselines.msm()
                .estimate(
                        trial,
                        QUICK.with(BaselineSettings.SWITCH_MODEL, SwitchModel.LOGISTIC)
                                .with(Settings.SWITCH_COVARIATES, List.of("tell")));
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("Firth's penalty"))
                .noneMatch(warning -> warning.contains("is infinite"));
    }

    @ParameterizedTest
    @EnumSource(names = {"COX", "WEIBULL"})
    void psiIsWhereTheAdjustedArmEffectVanishes(PsiTest test) {
        double psi = Baselines.rpsft()
                .estimate(TRIAL, QUICK.with(BaselineSettings.PSI_TEST, test).with(Settings.COVARIATES, List.of("x")))
                .number("psi");
        Design design = Design.of(
                        "arm", Reference.column(TRIAL, patient -> patient.arm().indicator()))
                .and(Design.of("x", Reference.byRow(Math::sin)));
        DoubleUnaryOperator effect = at -> {
            double[] untreated = Reference.column(
                    TRIAL,
                    p -> p.time()
                            + Math.expm1(at)
                                    * (p.arm() == Arm.EXPERIMENTAL
                                            ? p.time()
                                            : Math.max(0, p.time() - p.switchTime())));
            boolean[] event = Reference.flags(TRIAL, Patient::event);
            return (test == PsiTest.COX
                            ? Cox.fit(SurvivalData.of(untreated, event), design, Ties.EFRON)
                            : Weibull.fit(untreated, event, design))
                    .coefficient(0);
        };
        assertThat(effect.applyAsDouble(psi - 1e-5) * effect.applyAsDouble(psi + 1e-5))
                .isNegative();
    }

    /** Constant hazards make the structural model true, with ψ = log(0.5). */
    @Test
    void gEstimationAndWeightingSeeThroughAChangingConfounder() {
        Scenario scenario = ScenarioReader.builtIn("complication")
                .with("hazards.lambda2", "0.06")
                .with("hazards.lambda2_star", "0.03")
                .with("complication.drug_log_hr", "" + Math.log(0.5))
                .with("trial.duration", "500.0")
                .with("trial.dropout", "0.0")
                .with("trial.patients", "3000");
        Settings settings = QUICK.with(Settings.SWITCH_COVARIATES, List.of("complication"));
        Trial trial = scenario.simulate(1, 1, 1);
        Result adjusted = Baselines.tsegest().estimate(trial, settings.with(Settings.LEVEL, 0.999));
        assertThat(Math.log(0.5)).isBetween(adjusted.number("psi_lower"), adjusted.number("psi_upper"));
        assertThat(Baselines.tsegest().estimate(trial, QUICK).number("psi")).isGreaterThan(adjusted.number("psi"));
    }

    @Test
    void weightsAreTruncatedAtTheirQuantile() {
        Function<Double, Map<?, ?>> weights = q -> (Map<?, ?>) Baselines.msm()
                .estimate(TRIAL, QUICK.with(BaselineSettings.WEIGHT_QUANTILE, q))
                .details()
                .get("weights");
        assertThat(weights.apply(0.75).get("max")).isEqualTo(weights.apply(1.0).get("q75"));
    }
}
