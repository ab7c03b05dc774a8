package org.bimm.diagnostics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DrawsFilesTest {
    private static final String STAN =
            "# num_samples = 4\n# num_warmup = 3\n# save_warmup = FLAG\n# thin = 2\nlp__,divergent__,energy__,theta.1.2\n-9,1,0,99\n-9,0,0,99\n# a comment, anywhere\n-1,1,0,inf\n\n-2,0,0,NaN\n# Elapsed\n";

    @TempDir
    Path folder;

    private LoadedDraws read(String... texts) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String text : texts) {
            files.add(Files.writeString(folder.resolve("f" + files.size()), text));
        }
        return DrawsFiles.read(files);
    }

    @Test
    void whatIsWrittenIsReadBackExactly() {
        Draws draws = Draws.of(
                3,
                Map.of(
                        "a[1,2]",
                        new Random(1).doubles(30).map(u -> Math.exp(-99 * u)).toArray()));
        DrawsFiles.write(draws, folder.resolve("d.csv"));
        assertThat(DrawsFiles.read(List.of(folder.resolve("d.csv"))).draws().byChain("a[1,2]"))
                .isEqualTo(draws.byChain("a[1,2]"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "true", "True (Default)", "TRUE"})
    void savedWarmupIsSkippedHoweverTheFlagIsSpelled(String flag) throws IOException {
        LoadedDraws loaded = read(STAN.replace("FLAG", flag));
        assertThat(loaded.draws().names()).containsExactly("lp__", "theta[1,2]");
        assertThat(loaded.draws().values("theta[1,2]")).containsExactly(Double.POSITIVE_INFINITY, Double.NaN);
        assertThat(loaded.divergences()).isEqualTo(1);
        assertThat(read(STAN.replace("FLAG", "false")).draws().iterations()).isEqualTo(4);
    }

    @Test
    void rowsAreOrderedByChainAndIteration() throws IOException {
        assertThat(read("x;.chain;.iteration\r\n4,5;10;2\r\n3;10;1\r\n2;2;2\r\n1;2;1\r\n")
                        .draws()
                        .values("x"))
                .containsExactly(1, 2, 3, 4.5);
    }

    @Test
    void codaFilesAreReadInAnyOrder() throws IOException {
        Draws draws = read("11 1\n12 2\n11 5\n12 6\n", "mu 1 2\ntau[1,1]\t3\t4\n", "11 3\n12 4e0\n11 7\n12 8\n")
                .draws();
        assertThat(draws.values("mu")).containsExactly(1, 2, 3, 4);
        assertThat(draws.byChain("tau[1,1]")[1]).containsExactly(7, 8);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x/1/2~x/1|unequal length",
                "x/1/2~y/1/2|chains of one model",
                "x/1/2~x/1/2|repeats an earlier file",
                "x/1/two|line 3, column \"x\"",
                "mu 1 2|CODA index",
                "x,y/1,2/#NUM!,3|spreadsheet error",
                "mu 1 3~1 1/2 2|does not fit",
                "# method = optimize/lp__,x/1,2|optimize",
                "1.5,2/3,4|names no variable",
                "x,.iteration/1,1/2,1|repeated"
            })
    void whatIsNotOneRunIsRefused(String files, String message) {
        assertThatThrownBy(() -> read(files.replace('/', '\n').split("~")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    /** One to three bytes of a CmdStan file, our own, or a CODA pair are replaced. */
    @Property(tries = 600)
    void damagedDrawsAreReadOrRefusedCleanly(@ForAll @IntRange(max = 3) int damaged, @ForAll long seed)
            throws IOException {
        List<String> texts = List.of(
                "# method = sample\n# save_warmup = 1\n# num_warmup = 2\n# thin = 1\nlp__,divergent__,a.1\n1,0,2\n2,0,3\n# Adaptation terminated\n3,1,inf\n4,0,5\n",
                "a,.chain,.iteration\n1,1,1\n2,1,2\n3,2,1\n4.5,2,2\n",
                "a 1 2\nb 3 4\n",
                "1 0.5\n2 0.6\n1 7\n2 8\n");
        Random random = new Random(seed);
        Path folder = Files.createTempDirectory("draws");
        List<Path> files = new ArrayList<>();
        for (int k : damaged < 2 ? List.of(damaged) : List.of(2, 3)) {
            byte[] bytes = texts.get(k).getBytes(UTF_8);
            for (int left = k == damaged ? 1 + random.nextInt(3) : 0; left > 0; left--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : "\n,#\"9 -".charAt(random.nextInt(7)));
            }
            files.add(Files.write(folder.resolve("chain" + k), bytes));
        }
        try {
            assertThat(DrawsFiles.read(files).draws().size()).isPositive();
        } catch (InvalidInputException e) {
            assertThat(e.getMessage()).containsAnyOf("chain", "files");
        } finally {
            for (Path file : files) {
                Files.delete(file);
            }
            Files.delete(folder);
        }
    }
}
