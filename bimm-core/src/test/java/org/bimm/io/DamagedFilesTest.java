package org.bimm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.bimm.Damage;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.simulate.ScenarioReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedFilesTest {
    private static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(LayoutsTest.FORMATS.resolve(name));
    }

    private static LoadedTrial load(String name, byte[] bytes) {
        TrialReader reader = TrialReader.create();
        return (name.startsWith("small") ? reader.origin("randomisation") : reader)
                .load(name, new ByteArrayInputStream(bytes));
    }

    @Property(tries = 1500)
    void damagedBytesAreReadOrRefusedCleanly(@ForAll("sample") String name, @ForAll long seed) throws IOException {
        byte[] damaged = Damage.of(bytes(name), seed);
        try {
            assertThat(load(name, damaged).trial().size()).isGreaterThan(1);
        } catch (InvalidInputException e) {
            assertThat(e.getMessage()).contains(name);
        }
    }

    @Provide
    Arbitrary<String> sample() {
        return Arbitraries.of(
                "days.csv", "days_tsm.csv", "adtte.csv", "adtte.xpt", "small8.xpt", "small.xlsx", "small.sas7bdat");
    }

    @Property(tries = 500)
    void aDamagedScenarioIsReadOrRefusedCleanly(@ForAll long seed) {
        String toml = new String(
                Damage.of(ScenarioReader.builtInText("selective-switching").getBytes(UTF_8), seed), UTF_8);
        try {
            assertThat(ScenarioReader.parse("mine", toml).pi2()).isNotEmpty();
        } catch (InvalidInputException e) {
            assertThat(e.getMessage()).contains("mine");
        }
    }

    @ParameterizedTest
    @CsvSource({"adtte.xpt, 81", "adtte.xpt, 160", "small8.xpt, 80", "days.xlsx, 100", "small.sas7bdat, 100"})
    void aFileThatIsCutShortIsRefused(String name, int lost) throws IOException {
        byte[] whole = bytes(name);
        assertThatThrownBy(() -> load(name, Arrays.copyOf(whole, whole.length - lost)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("damaged or incomplete");
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.xlsx", "t.XPT", "t.sas7bdat"})
    void textUnderABinaryNameIsRefused(String name) {
        assertThatThrownBy(() -> load(name, bytes("days.csv"))).hasMessageContaining("does not start as one");
    }

    @Test
    void paddingWithNulsIsNotData() throws IOException {
        byte[] whole = bytes("adtte.xpt");
        byte[] padded = Arrays.copyOf(whole, whole.length + 160);
        assertThat(load("t.xpt", padded).trial().patients())
                .isEqualTo(load("t.xpt", whole).trial().patients());
    }

    @Test
    void aWorkbookThatWouldExpandPastTheLimitIsRefusedUnopened() throws IOException {
        byte[] book = bytes("small.xlsx");
        int entry = new String(book, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        ByteBuffer.wrap(book).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, Integer.MAX_VALUE);
        assertThatThrownBy(() -> load("t.xlsx", book)).hasMessageContaining("bytes once expanded, which is the limit");
    }

    @Test
    void tooManyColumnsOrTooLongACellIsRefused() {
        assertThatThrownBy(() -> TrialReaderTest.read("a,".repeat(Limits.COLUMNS) + "a\n1\n"))
                .hasMessageContaining("20000 columns");
        assertThatThrownBy(() -> TrialReaderTest.read("arm,time,event\n0,1," + "1".repeat(Limits.CELL + 1)))
                .hasMessageContaining("32767 characters");
    }
}
