package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the R package needs of the command line. */
class SavedFitTest {
    private static final String QUICK =
            "analyze " + Run.EXAMPLE + " --methods bimm --chains 2 --draws 20 --format json";

    private static JsonNode index(Path folder) throws IOException {
        return new ObjectMapper().readTree(folder.resolve("fit.json").toFile());
    }

    private static double[] column(Path folder, JsonNode table, String name) throws IOException {
        int place = table.get("columns")
                .valueStream()
                .map(JsonNode::asText)
                .toList()
                .indexOf(name);
        double[] values = new double[table.get("rows").asInt()];
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve(table.get("file").asText())))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .get(place * values.length, values);
        return values;
    }

    /** Returns a trial whose ids, control label and covariate would each be altered somewhere if they were not taken as text. */
    private static String awkwardTrial() {
        return IntStream.range(0, 40)
                .mapToObj(i -> "%04d,%s,%d,1,%s"
                        .formatted(i, i % 2 == 0 ? "--seed" : "new", 1 + i * 7 % 41, i % 3 == 0 ? "+ve" : "-ve"))
                .collect(Collectors.joining("\n", "id,arm,time,event,\"marker,baseline\"\n", "\n"));
    }

    @Test
    void theTablesHoldTheDrawsOfTheCsvFile(@TempDir Path fit, @TempDir Path draws) throws IOException {
        Run.of(QUICK, "--save-fit", fit, "--save-draws", draws);
        List<String> lines = Files.readAllLines(draws.resolve("draws-bimm.csv"));
        int place = List.of(lines.get(0).split(",", -1)).indexOf("log_hr");

        assertThat(column(fit, index(fit).at("/methods/bimm/draws"), "log_hr"))
                .containsExactly(lines.stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[place]))
                        .toArray());
    }

    @Test
    void savingChangesNoResultAndKeepsTheTrialsThatCouldHaveBeenAskedFor(@TempDir Path plain, @TempDir Path asked)
            throws IOException {
        assertThat(Run.of(QUICK, "--save-fit", plain).out())
                .isEqualTo(Run.of(QUICK).out());
        Run.of(QUICK, "--imputations 100 --save-fit", asked);

        assertThat(index(plain).at("/methods/bimm/imputations/trials").asInt()).isEqualTo(100);
        assertThat(plain.resolve("imputations-bimm.f64"))
                .isNotEmptyFile()
                .hasSameBinaryContentAs(asked.resolve("imputations-bimm.f64"));
    }

    @Test
    void textStaysAsItWas(@TempDir Path fit) throws IOException {
        Run run = Run.withInput(
                awkwardTrial(),
                "analyze - --methods itt --control=--seed --covariates=\"marker,baseline\" --format json --save-fit",
                fit);

        assertThat(run.json().at("/data/control/label").asText()).isEqualTo("--seed");
        assertThat(run.json().at("/provenance/settings/covariates/0").asText()).isEqualTo("marker,baseline");
        assertThat(index(fit).at("/patients/id/1").asText()).isEqualTo("0001");
        assertThat(index(fit).at("/covariates/marker,baseline/0").asText()).isEqualTo("+ve");
    }

    @Test
    void aFlagWithoutItsValueIsStillRefused() {
        assertThat(Run.withInput(awkwardTrial(), "analyze - --control --seed 3").err())
                .contains("Expected parameter for option '--control'");
    }

    @Test
    void aFitNeedsOneTrialAndAFolderOfItsOwn(@TempDir Path folder) {
        assertThat(Run.of(QUICK, "--save-fit", folder, "--out", folder).err()).contains("a folder of its own");
        assertThat(Run.of(QUICK, "--prior-only --save-fit", folder).err()).contains("fits nothing");
        assertThat(Run.of("study no-effect --save-fit", folder).err()).contains("--replay");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void weightsAreNotDiagnosed() throws IOException {
        String draws = IntStream.range(0, 50)
                .mapToObj(i -> Math.sin(i) + "," + Math.cos(i))
                .collect(Collectors.joining("\n", "x,.log_weight\n", "\n"));
        Run run = Run.withInput(draws, "diagnose - --format json");

        assertThat(run.json().get("variables").findValuesAsText("name")).containsExactly("x");
        assertThat(run.err()).contains("unweighted draws");
    }
}
