package org.bimm.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.bimm.InvalidInputException;
import org.junit.jupiter.api.Test;

/** Holds the reading of cells and numbers without strings to the plain way, with a string for each. */
class DelimitedTextTest {
    private static Source source(CharSequence text) {
        return new Source("f", text.toString().getBytes(UTF_8));
    }

    private static StringBuilder file(Random random, int rows, String end) {
        StringBuilder text = new StringBuilder("a,\"b[1,2]\",c" + end);
        for (int row = 0; row < rows; row++) {
            double x = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 25);
            String quote = row % 7 == 3 ? "\"" : "";
            text.append(x + "," + quote + String.format(Locale.ROOT, "%.6g", x) + quote + ","
                    + (random.nextLong() >> random.nextInt(64)) + end);
        }
        return text;
    }

    private static List<String> scanned(CharSequence text) {
        List<String> rows = new ArrayList<>();
        DelimitedText.scan(
                "f",
                TextDecoder.of(source(text)),
                false,
                (cells, line) -> rows.add(line + ":" + cells.get(0, cells.size())));
        return rows;
    }

    private static List<String> plainlyScanned(CharSequence text) {
        return CsvReader.builder()
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .allowUnclosedQuote(false)
                .ofCsvRecord(text.toString())
                .stream()
                .map(row -> row.getStartingLineNumber() + ":"
                        + row.getFields().stream().map(Cells::cleaned).toList())
                .toList();
    }

    @Test
    void everyNumberIsJavasToTheLastBit() {
        for (Column column : DelimitedText.read(source(file(new Random(1), 20_000, "\n")), List.of(), false)
                .columns()) {
            for (int row = 0; row < column.size(); row++) {
                assertThat(column.number(row, Decimals.POINT)).isEqualTo(Double.parseDouble(column.cell(row)));
            }
        }
    }

    @Test
    void numbersNearTheLimitOfALongAreJavasToo() {
        String text = """
                x
                999999999999999999
                1000000000000000000
                9999999999999999999
                18446744073709551617
                0.000999999999999999999
                0000000000000000000001.5
                """;
        Column column = DelimitedText.read(source(text), List.of(), false).require("x", "");
        for (int row = 0; row < 6; row++) {
            assertThat(column.number(row, Decimals.POINT)).isEqualTo(Double.parseDouble(column.cell(row)));
        }
    }

    @Test
    void aCellGivesTheNumberOfItsTextUnderEveryConvention() {
        Random random = new Random(3);
        StringBuilder text = new StringBuilder("row;x\n");
        for (int row = 0; row < 5_000; row++) {
            text.append(row).append(';');
            random.ints(random.nextInt(7), 0, 14).forEach(i -> text.append("00011259..,-+e".charAt(i)));
            text.append('\n');
        }
        Column column = DelimitedText.read(source(text), List.of(), false).require("x", "");
        for (Decimals decimals : Decimals.values()) {
            for (int row = 0; row < column.size(); row++) {
                assertThat((Object) column.number(row, decimals))
                        .as(column.cell(row))
                        .isEqualTo(decimals.parse(column.cell(row)));
            }
        }
    }

    @Test
    void aDamagedFileGivesThePlainReadersCellsOrIsRefusedAsByIt() {
        Random random = new Random(2);
        String damage = "\n\n\r,\"\"\"\" \t\u00A0\u0301é9";
        int refused = 0;
        for (int trial = 0; trial < 1_000; trial++) {
            StringBuilder text = file(random, 12, trial % 2 == 0 ? "\n" : "\r\n");
            for (int k = 0; k <= trial % 3; k++) {
                int anywhere = random.nextInt(text.length());
                int at = random.nextBoolean() ? anywhere : text.indexOf(",", anywhere) + random.nextInt(2);
                text.insert(Math.max(0, at), damage.charAt(random.nextInt(damage.length())));
            }
            try {
                List<String> expected = plainlyScanned(text);
                assertThat(scanned(text)).isEqualTo(expected);
            } catch (CsvParseException e) {
                refused++;
                assertThatThrownBy(() -> scanned(text)).isInstanceOf(InvalidInputException.class);
            }
        }
        assertThat(refused).isBetween(50, 950);
    }

    @Test
    void plainLinesAreReadAcrossBlocksAndUpToTheFirstOtherLine() {
        for (String end : List.of("\n", "\r\n")) {
            String plain = file(new Random(4), 3_000, end) + end + "\"\"" + end + " " + end + " x ,\"y,z \"," + end;
            for (String rest : List.of("", "1,2,3", "\"a\"\"b\",é" + end + "4,5" + end, "1,".repeat(1_000) + end)) {
                assertThat(scanned(plain + rest)).isEqualTo(plainlyScanned(plain + rest));
            }
        }
    }

    @Test
    void theEncodingIsFoundFromWhatFollowsThePlainLines() {
        String text = "a,b\n" + "1,2\n".repeat(20_000) + "3,é\n";
        for (Charset charset : List.of(UTF_8, Charset.forName("windows-1252"))) {
            Table table = DelimitedText.read(new Source("f", text.getBytes(charset)), List.of(), false);
            assertThat(table.require("b", "").cell(20_000)).isEqualTo("é");
            assertThat(table.format()).endsWith(charset.name());
        }
    }

    @Test
    void aSpaceBesideAQuoteIsFoundWhereverABlockOfTheSearchEnds() {
        for (int place = 16_375; place < 16_390; place++) {
            for (String cell : List.of(" \"x\"", "\"x\" ")) {
                String text = "é,b\n" + "1,2\n".repeat(4_090) + "9".repeat(place - 16_365) + "," + cell + "\n";
                assertThat(scanned(text)).endsWith(plainlyScanned(text).get(4_091));
            }
        }
    }
}
