package org.bimm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.Reference;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.internal.Interactions;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.Design;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsTest {
    private static final List<Patient> PATIENTS = Reference.trial("switch75").patients();

    /** Some cells of f by e are empty, g is nested in region, and one category of q has no events. */
    private static final Trial TRIAL = Trial.of(
            PATIENTS,
            List.of(
                    Covariate.numeric("x", Reference.byRow(Math::sin)),
                    Covariate.numeric("z", Reference.byRow(i -> Math.cos(3 * i))),
                    Covariate.numeric("flag", Reference.byRow(i -> i % 7 < 3 ? 1 : 0)),
                    Covariate.numeric(
                            "dose",
                            Reference.byRow(i -> 5 * PATIENTS.get(i - 1).arm().indicator())),
                    factor("f", i -> "f" + i % 3),
                    factor("g", i -> "g" + i % 4),
                    factor("h", i -> "h" + i % 5 / 3),
                    factor("e", i -> "e" + (i % 3 == 0 ? i % 2 : i % 4)),
                    factor("region", i -> "r" + i % 4 / 2),
                    factor("n", i -> "" + i % 11),
                    factor("q", i -> !PATIENTS.get(i - 1).event() && i % 5 == 0 ? "none" : "q" + i % 2),
                    factor("wide", i -> "w" + i % 100),
                    factor("name", i -> "p" + i)));

    private static Covariate factor(String name, IntFunction<String> label) {
        return Covariate.categorical(
                name, IntStream.rangeClosed(1, 400).mapToObj(label).toList());
    }

    private static List<String> words(@Nullable String text) {
        return text == null ? List.of() : List.of(text.split(" "));
    }

    private static Result itt(Trial trial, String terms, @Nullable String strata) {
        return Baselines.itt()
                .estimate(
                        trial,
                        Settings.defaults()
                                .with(Settings.COVARIATES, words(terms))
                                .with(Settings.STRATA, words(strata)));
    }

    /** The arm's coefficient and standard error are those of coxph, in survival 3.5-3. */
    @ParameterizedTest
    @CsvSource({
        "f:x, , -0.52031837, 0.13143396",
        "f f:x, , -0.52378934, 0.13152891",
        "x f:x, , -0.52031837, 0.13143396",
        "f:x x, , -0.52031837, 0.13143396",
        "f*x, , -0.52378934, 0.13152891",
        "f:g, , -0.53728767, 0.13169402",
        "f f:g, , -0.53728767, 0.13169402",
        "g f:g, , -0.53728767, 0.13169402",
        "f*g, , -0.53728767, 0.13169402",
        "x:z, , -0.52514067, 0.13124983",
        "flag:f, , -0.52082745, 0.13138163",
        "flag flag:f, , -0.52082745, 0.13138163",
        "flag*x, , -0.52347371, 0.13139304",
        "f:g:x, , -0.49185523, 0.13442053",
        "f:x f:g:x, , -0.49185523, 0.13442053",
        "x:z x:f, , -0.52501372, 0.13134284",
        "f:x g:x, , -0.50923927, 0.13177313",
        "f*g*h, , -0.54161489, 0.13268673",
        "f*h*x, , -0.53120871, 0.13168663",
        "f g h f:g:h, , -0.54161489, 0.13268673",
        "f*g f:g:x, , -0.50521386, 0.13494901",
        "f*g:x, , -0.49518792, 0.13449525",
        "f:x:z, , -0.53041353, 0.13137261",
        "f:g f:h, , -0.54031929, 0.13182001",
        "f*e, , -0.53622634, 0.13166202",
        "f:e:x, , -0.50195634, 0.13446049",
        "f*e*x, , -0.51459668, 0.13492624",
        "n n:x, , -0.54115870, 0.13291765",
        "g region, , -0.53176809, 0.13144725",
        "f:x, f, -0.52096470, 0.13158184",
        "f*x, f, -0.52096470, 0.13158184",
        "f*g, f, -0.53567607, 0.13178495",
        "f:g, f, -0.53567607, 0.13178495",
        "g, region, -0.52718565, 0.13143183",
        "q:x, q, -0.49450136, 0.13232469",
    })
    void theEstimateIsThatOfCoxph(String terms, @Nullable String strata, double logHr, double error) {
        Estimate estimate = itt(TRIAL, terms, strata).estimate();
        assertThat(new double[] {estimate.logHazardRatio(), estimate.standardError()})
                .containsExactly(new double[] {logHr, error}, within(2e-8));
    }

    @Test
    void aCovariateThatIsAliasedWithTreatmentLeavesNoEstimate() {
        assertThat(itt(TRIAL, "dose:h", null).reason().orElseThrow()).contains("collinear");
    }

    @Test
    void vastModelsAreRefusedWithTheirSize() {
        assertThatThrownBy(() -> itt(TRIAL, "wide*n*g*f", null))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("13199 columns", "merge categories");
        for (String terms : List.of("name", "name:x")) {
            assertThatThrownBy(() -> itt(TRIAL, terms, null))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("400 categories", "strata");
        }
    }

    /** Here x is as at baseline until time 1, and 7 from then on. */
    @Test
    void productsWithAVisitsColumnChangeOverTimeAndKeepTheirBaseline() {
        Trial trial = TRIAL.withVisits(Visits.of(
                Stream.concat(PATIENTS.stream(), PATIENTS.stream())
                        .map(Patient::id)
                        .toList(),
                IntStream.range(0, 800).mapToDouble(row -> row < 400 ? 0 : 1).toArray(),
                List.of(Covariate.numeric(
                        "x",
                        IntStream.range(0, 800)
                                .mapToDouble(row -> row < 400 ? Math.sin(row + 1) : 7)
                                .toArray()))));
        Interactions products = new Interactions(trial);
        List<String> names = products.expand(List.of("h:x"));
        assertThat(names).containsExactly("h=h0:x", "h=h1:x");
        Design design = Regressors.designAt(
                products.trial(), names, new int[] {0, 0, 2, 2}, i -> i % 2, "a model", warning -> {});
        assertThat(design.column(0)).containsExactly(Math.sin(1), 7, 0, 0);
        assertThat(design.column(1)).containsExactly(0, 0, Math.sin(3), 7);
        assertThat(itt(trial, "f f:x", null).estimate())
                .isEqualTo(itt(TRIAL, "f f:x", null).estimate());
    }
}
