package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One matrix of 200 draws by 4 observations, as several programs write it. */
class LooFilesTest {
    /** elpd_loo, its standard error and p_loo, from R's loo 2.5.1 with relative_eff. */
    private static final double[] TWO_CHAINS = {-7.476315552, 2.023878535, 4.893273354};

    private static final double[] ONE_CHAIN = {-7.476443552, 2.023785741, 4.893401353};

    @TempDir
    Path folder;

    private static String draw(int s) {
        return IntStream.rangeClosed(1, 4)
                .mapToObj(j -> Double.toString(-Math.pow(Math.sin(s * s * j) + 0.3 * j, 2)))
                .collect(Collectors.joining(","));
    }

    /** Returns four quoted headers, with each observation's index from 0 in place of #, and from 1 in place of @. */
    private static String headers(String pattern) {
        return IntStream.range(0, 4)
                .mapToObj(j -> '"' + pattern.replace("#", "" + j).replace("@", "" + (j + 1)) + '"')
                .collect(Collectors.joining(","));
    }

    private Path file(String header, int first, int last, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve("from" + first + ".csv"),
                IntStream.rangeClosed(first, last)
                        .mapToObj(row)
                        .collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    private static String chainAndDraw(int s) {
        return (s - 1) / 100 + "," + (s - 1) % 100 + ",";
    }

    private static Loo loo(Path... files) {
        return Loo.of(DrawsFiles.read(List.of(files)).draws(), Execution.serial());
    }

    private static void agrees(Loo loo, double[] expected) {
        assertThat(new double[] {loo.elpd(), loo.standardError(), loo.parameters()})
                .containsExactly(expected, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "('log_likelihood', 'y[#]', #)",
                "('log_likelihood', 'log_lik[#,0]', np.int64(#), 'St. Paul (a)')",
                "('log_likelihood', 'y[#]')",
                "('log_likelihood', 'y', #)",
                "('posterior', 'log_lik[#]', #)",
                "('log_lik[#]', #)",
                "('log_lik', 'site #')",
                "log_lik[@, 1]",
                "log_lik[site @]",
                "log_lik.@..1.",
                "loglik[@]"
            })
    void eachSpellingGivesTheAnswerOfR(String pattern) throws IOException {
        agrees(
                loo(file("chain,draw,log_lik," + headers(pattern), 1, 200, s -> chainAndDraw(s) + "-5," + draw(s))),
                TWO_CHAINS);
    }

    @Test
    void aCopyInThePosteriorIsNotCountedAndTheSamplersColumnsAreNotVariables() throws IOException {
        Path file = file(
                "chain,draw," + headers("('posterior', 'log_lik[#]', #)") + ","
                        + headers("('log_likelihood', 'y[#]', #)")
                        + ",\"('sample_stats', 'diverging')\",\"('sample_stats', 'step_size')\"",
                1,
                200,
                s -> chainAndDraw(s) + draw(s) + "," + draw(s) + (s == 7 ? ",True" : ",False") + ",0.5");
        agrees(loo(file), TWO_CHAINS);
        LoadedDraws loaded = DrawsFiles.read(List.of(file));
        assertThat(loaded.divergences()).isEqualTo(1);
        assertThat(loaded.draws().names()).hasSize(8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"V@", "X@", "#"})
    void aMatrixWithoutNamesIsTakenWholeWithAWarning(String pattern) throws IOException {
        Loo loo = loo(file("\"\"," + headers(pattern), 1, 200, s -> s + "," + draw(s)));
        agrees(loo, ONE_CHAIN);
        assertThat(loo.warnings()).anyMatch(warning -> warning.contains("4 observations, and the rows for 200 draws"));
    }

    @Test
    void generatedQuantitiesAreAFilePerChain() throws IOException {
        String header = "# method = generate_quantities\n#   generate_quantities\n#     fitted_params = fit.csv\n"
                + "log_lik.1.1,log_lik.2.1,log_lik.1.2,log_lik.2.2";
        agrees(loo(file(header, 1, 100, LooFilesTest::draw), file(header, 101, 200, LooFilesTest::draw)), TWO_CHAINS);
    }

    @Test
    void whatMayNotBeOneLogLikelihoodIsRefused() {
        assertThatThrownBy(() -> loo(file("mu,tau,theta[1],theta[2]", 1, 200, LooFilesTest::draw)))
                .hasMessageContaining("no columns log_lik[1]");
        assertThatThrownBy(() -> loo(file(headers("('log_likelihood', 'y@[0]', 0)"), 1, 200, LooFilesTest::draw)))
                .hasMessageContaining("y1, y2, y3, y4");
    }

    @Test
    void aLoneVectorIsTakenWithAWarning() throws IOException {
        for (String name : List.of("y[p @]", "p @")) {
            Loo found = loo(file(".chain," + headers(name), 1, 200, s -> (s - 1) / 100 + "," + draw(s)));
            agrees(found, TWO_CHAINS);
            assertThat(found.warnings()).anyMatch(warning -> warning.contains("form one vector"));
        }
    }

    @Test
    void pairsInTheIndexGiveTheChains() throws IOException {
        agrees(
                loo(file(
                        "," + headers("y[@]"),
                        1,
                        200,
                        s -> "\"(" + (s - 1) / 100 + ", " + (s - 1) % 100 + ")\"," + draw(s))),
                TWO_CHAINS);
    }

    @Test
    void aLongTableCountsEachObservationOnce() throws IOException {
        agrees(
                loo(file(
                        "chain,draw,obs,y",
                        0,
                        799,
                        row -> row / 400 + "," + row / 4 % 100 + ",p " + row % 4 + ","
                                + draw(row / 4 + 1).split(",", -1)[row % 4])),
                TWO_CHAINS);
        agrees(
                loo(file(
                        "chain,draw,site,obs,theta,log_lik",
                        0,
                        1599,
                        row -> row / 800 + "," + row / 8 % 100 + "," + row / 4 % 2 + "," + row % 4 + "," + row / 4
                                + ".5," + draw(row / 8 + 1).split(",", -1)[row % 4])),
                TWO_CHAINS);
    }

    @Test
    void repeatedHeadersAreCounted() {
        assertThatThrownBy(() -> loo(file("a" + ",a".repeat(11), 1, 9, s -> "0.5" + ",0.5".repeat(11))))
                .hasMessageContaining("The header has 6 more faults");
    }
}
