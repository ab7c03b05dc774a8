package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SbcCommandTest {
    @TempDir
    Path folder;

    @Test
    void flagsThatWouldDoNothingAreRefused() {
        assertThat(Run.of("sbc --seed 2 --prior 1,2 --import", folder).err()).contains("leave out --seed, --prior.");
        assertThat(Run.of("sbc --import", folder, "--export", folder).err()).contains("leave out --export.");
        assertThat(Run.of("sbc --warmup 5 --export", folder).err()).contains("leave out --warmup");
        assertThat(Run.of("sbc --out", folder, "--export", folder).err()).contains("leave out --out");
        assertThat(Run.of("sbc --truths", Run.EXAMPLE).err()).contains("add --export");
        assertThat(Run.of("sbc --import", folder).err()).contains("has no sbc.json");
        assertThat(folder).isEmptyDirectory();
    }

    /** The folder is as format 1 has it. Each truth is above all its draws. */
    @Test
    void theFirstFormatOpens() throws IOException {
        Files.writeString(
                folder.resolve("sbc.json"),
                "{\"format_version\": 1, \"settings\": {\"simulations\": 20, \"seed\": 1}}");
        StringBuilder truths = new StringBuilder("lambda2[1],.iteration\n");
        StringBuilder data = new StringBuilder("{\"format_version\": 1, \"pieces\": 1");
        for (String hazard : new String[] {"lambda1", "lambda3", "lambda2", "lambda2_star"}) {
            data.append(", \"H_events\": [1], \"H_exposure\": [2.5]".replace("H", hazard));
        }
        for (int n = 1; n <= 20; n++) {
            truths.append("0.9,").append(n).append('\n');
            Files.writeString(folder.resolve("sim-" + n + ".json"), data + "}");
            Files.writeString(folder.resolve("draws-" + n + "-a.csv"), "lambda2\n" + "0.1\n0.2\n".repeat(25));
            Files.writeString(folder.resolve("draws-" + n + "-b.csv"), "lambda2\n" + "0.2\n0.1\n".repeat(25));
        }
        Files.writeString(folder.resolve("truths.csv"), truths);
        assertThat(Run.of("sbc --format json --import", folder)
                        .json()
                        .get("verdict")
                        .asText())
                .contains("too low for lambda2[1]: their 50% and 90% intervals held the truth 0.0% and 0.0%");
    }
}
