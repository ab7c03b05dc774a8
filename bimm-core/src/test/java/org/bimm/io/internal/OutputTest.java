package org.bimm.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Maps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("results.json");
        AtomicFiles.write(file, "old");
        assertThatThrownBy(() -> AtomicFiles.writeText(file, out -> {
                    out.write("new");
                    throw new IOException("disk full");
                }))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("disk full");
        assertThat(Files.readString(file)).isEqualTo("old");
        assertThat(folder.toFile().list()).containsExactly("results.json");
    }

    @Test
    void textCannotBecomeAFormulaAndNumbersStayNumbers() {
        assertThat(Csv.of(List.of(
                        Maps.ordered("a", "=1+1", "b", " @x", "c", "-2", "d", -2.5, "e", Double.NaN, "f", "x,y"))))
                .isEqualTo("a,b,c,d,e,f\n'=1+1,' @x,'-2,-2.5,,\"x,y\"\n");
    }

    @Test
    void undefinedNumbersAreNullInJson() {
        assertThat(Json.write(List.of(Double.NaN, Double.POSITIVE_INFINITY, Optional.empty(), 2)))
                .isEqualTo("[ null, null, null, 2 ]\n");
    }

    @Test
    void shellWordsAreQuoted() {
        assertThat(ShellCommand.of(List.of("a.csv", "it's $(x)", ""))).isEqualTo("a.csv 'it'\\''s $(x)' ''");
    }
}
