package org.bimm.diagnostics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.TextDecoder;

/** Reads the output of JAGS and BUGS: an index of "name first last" lines, and per chain "iteration value" lines. */
final class Coda {
    private static final Pattern INDEX_LINE =
            Pattern.compile("\"?([^\\s\"#\\d+.-][^\\s\"]*)\"?\\s+(\\d{1,9})\\s+(\\d{1,9})");
    private static final Pattern CHAIN_LINE = Pattern.compile("(\\d+)\\s+(\\S+)");

    private Coda() {}

    static boolean isIndex(Source source) {
        return INDEX_LINE.matcher(firstLine(source)).matches();
    }

    static boolean isChain(Source source) {
        return CHAIN_LINE.matcher(firstLine(source)).matches();
    }

    static Chain read(Source index, Source chain) {
        double[] values = values(chain);
        Map<String, double[]> variables = new LinkedHashMap<>();
        List<String> lines = TextDecoder.of(index).lines();
        int used = 0;
        for (int line = 0; line < lines.size(); line++) {
            if (lines.get(line).isBlank()) {
                continue;
            }
            Matcher entry = INDEX_LINE.matcher(lines.get(line).strip());
            String place = index.name() + ", line " + (line + 1) + ": " + Text.quote(lines.get(line));
            if (!entry.matches()) {
                throw new InvalidInputException(
                        place + " is not a name, a first line and a last line: correct the index.");
            }
            int first = Integer.parseInt(entry.group(2));
            int last = Integer.parseInt(entry.group(3));
            if (first < 1 || last < first || last > values.length || used + last - first >= values.length) {
                throw new InvalidInputException(place + " does not fit the " + values.length + " lines of "
                        + chain.name() + ": give the files of one finished run.");
            }
            if (variables.containsKey(entry.group(1)) || (used > 0 && last - first + 1 != used / variables.size())) {
                throw new InvalidInputException(
                        place
                                + " repeats a variable, or differs in length from those before it: monitor each variable once, over the same iterations.");
            }
            variables.put(entry.group(1), Arrays.copyOfRange(values, first - 1, last));
            used += last - first + 1;
        }
        return new Chain(chain.name(), variables, ChainStatistics.NONE);
    }

    private static double[] values(Source chain) {
        DoubleStream.Builder values = DoubleStream.builder();
        int number = 0;
        for (String line : TextDecoder.of(chain).lines()) {
            number++;
            if (!line.isBlank()) {
                Matcher entry = CHAIN_LINE.matcher(line.strip());
                OptionalDouble value =
                        entry.matches() ? Chain.parse(entry.group(2), Decimals.POINT) : OptionalDouble.empty();
                if (value.isEmpty()) {
                    throw new InvalidInputException(chain.name() + ", line " + number + ": " + Text.quote(line)
                            + " is not an iteration and a value: give a CODA index with its own chain files only.");
                }
                values.add(value.getAsDouble());
            }
        }
        return values.build().toArray();
    }

    private static String firstLine(Source source) {
        return TextDecoder.of(source)
                .reader()
                .lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse("")
                .strip();
    }
}
