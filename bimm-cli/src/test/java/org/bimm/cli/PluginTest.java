package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the worked example as its page says, and uses it by name. */
class PluginTest {
    private static final Path EXAMPLE = Path.of("../examples/plugin");

    @TempDir
    static Path folder;

    @BeforeAll
    static void build() {
        build(EXAMPLE, folder, "SharedPrior.java", "HalfBenefit.java");
    }

    /** Compiles an example's sources into {@code mine.jar}, and returns that. */
    static Path build(Path example, Path into, String... sources) {
        String classes = into.resolve("classes").toString();
        Path jar = into.resolve("mine.jar");
        Stream<String> options = Stream.of(
                "-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path"), "-d", classes);
        tool(
                "javac",
                Stream.concat(
                                options,
                                Stream.of(sources)
                                        .map(name -> example.resolve(name).toString()))
                        .toArray(String[]::new));
        tool("jar", "cf", jar.toString(), "-C", classes, ".", "-C", example.toString(), "META-INF");
        return jar;
    }

    private static void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    private static JsonNode run(String command) throws IOException {
        return Run.of(command, "--format json --plugin", folder.resolve("mine.jar"))
                .json();
    }

    @Test
    void theModelAndTheMethodWorkInEveryCommand() throws IOException {
        JsonNode results = run("analyze " + Run.EXAMPLE
                        + " --methods itt,half-benefit,bimm --model shared-prior --draws 200")
                .get("results");
        assertThat(results.at("/1/hr").asDouble())
                .isLessThan(results.at("/0/hr").asDouble());
        assertThat(results.at("/2/details/model").asText()).isEqualTo("shared-prior");
        assertThat(run("study paper-low --methods half-benefit --replicates 3")
                        .at("/rows/0/failed")
                        .asInt(-1))
                .isZero();
        assertThat(run("bench " + Run.EXAMPLE + " --seconds 0 --draws 50 --warmup 20 --threads 1")
                        .findValuesAsText("model"))
                .contains("independent", "frailty", "shared-prior");
        assertThat(run("sbc --model shared-prior --simulations 200")
                        .get("passed")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aStudyIsNotResumedWithAChangedJar() throws IOException {
        Path jar = Files.copy(folder.resolve("mine.jar"), folder.resolve("changing.jar"));
        Object[] study = {
            "study paper-low --methods half-benefit --replicates 3 --shard 1/2 --plugin",
            jar,
            "--out",
            folder.resolve("study")
        };
        assertThat(Run.of(study).code()).isZero();
        assertThat(Run.of(study).code()).isZero();
        tool("jar", "uf", jar.toString(), "-C", EXAMPLE.toString(), "HalfBenefit.java");
        assertThat(Run.of(study).err()).contains("HalfBenefit has changed");
    }

    @Test
    void aJarThatOffersNothingOrATakenNameIsRefused() {
        assertThat(Run.of("sbc --plugin", Run.EXAMPLE).err()).contains("offers nothing", "META-INF/services");
        assertThat(Run.of("sbc --plugin", folder.resolve("mine.jar"), "--plugin", folder.resolve("mine.jar"))
                        .err())
                .contains("not taken");
    }
}
