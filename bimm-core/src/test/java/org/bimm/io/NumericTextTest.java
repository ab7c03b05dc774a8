package org.bimm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.DelimitedText;
import org.bimm.io.internal.NumericText;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.junit.jupiter.api.Test;

class NumericTextTest {
    private static Source source(byte[] bytes) {
        return Source.of("f", new ByteArrayInputStream(bytes));
    }

    private static byte[] file(Random random, int rows, String end) {
        StringBuilder text = new StringBuilder("# a, comment" + end + "a,\"b[1,2]\",c" + end);
        for (int row = 0; row < rows; row++) {
            double x = random.nextGaussian() * Math.pow(10, random.nextInt(40) - 25);
            text.append(x + "," + String.format(Locale.ROOT, "%.6g", x) + ","
                            + (random.nextLong() >> random.nextInt(64)) + end)
                    .append(row == 65 ? "#" + end + end : "");
        }
        return text.toString().getBytes(UTF_8);
    }

    private static String cells(Supplier<Table> reader) {
        try {
            return reader.get().columns().stream()
                    .map(column -> column.name()
                            + IntStream.range(0, column.size())
                                    .mapToObj(row -> column.rowPlace(row) + ":" + column.cell(row))
                                    .toList())
                    .collect(Collectors.joining());
        } catch (InvalidInputException e) {
            return "refused: " + e.getMessage();
        }
    }

    @Test
    void everyNumberIsTheGeneralParsersToTheLastBit() {
        NumericText read = NumericText.read(source(file(new Random(1), 20_000, "\n")), List.of());
        for (Column column : read.table().columns()) {
            assertThat(read.numbers(column).orElseThrow())
                    .isEqualTo(IntStream.range(0, 20_000)
                            .mapToDouble(row -> Double.parseDouble(column.cell(row)))
                            .toArray());
        }
    }

    @Test
    void aDamagedFileGivesTheGeneralReadersCellsOrItsError() {
        Random random = new Random(2);
        int tuned = 0;
        for (int trial = 0; trial < 300; trial++) {
            byte[] bytes = file(random, 80, trial % 2 == 0 ? "\n" : "\r\n");
            bytes[random.nextInt(bytes.length)] = (byte) "\n\r,;#\"9 -.eé".charAt(random.nextInt(12));
            String expected = cells(() -> DelimitedText.read(source(bytes), List.of(), true));
            assertThat(cells(() -> NumericText.read(source(bytes), List.of()).table()))
                    .isEqualTo(expected);
            if (!expected.startsWith("refused")) {
                NumericText read = NumericText.read(source(bytes), List.of());
                for (Column column : read.table().columns()) {
                    tuned += read.numbers(column).isPresent() ? 1 : 0;
                    read.numbers(column)
                            .ifPresent(numbers -> assertThat(numbers)
                                    .isEqualTo(IntStream.range(0, column.size())
                                            .mapToDouble(row -> Decimals.POINT.parse(column.cell(row)))
                                            .toArray()));
                }
            }
        }
        assertThat(tuned).isGreaterThan(100);
    }
}
