package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.bimm.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ParserTest {
    private static final List<String> WORDS = List.of(
            "1",
            "2",
            "7",
            "0.5",
            "1,2",
            "a,",
            "json",
            "true",
            "a b",
            "-",
            "--",
            "-3",
            "-h",
            "",
            "@a",
            "\"a,b\"",
            "a=b",
            "study",
            "help",
            "--seed=2",
            "--nonsense");

    static List<String> commands() {
        return Command.NAMES.stream().filter(name -> !name.equals("completion")).toList();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void whateverTheQuickParserReadsPicocliReadsAlike(String name) {
        Random random = new Random(1);
        List<Flag<?>> flags = Command.named(name).flags;
        int read = 0;
        for (int trial = 0; trial < 500; trial++) {
            List<String> line = new ArrayList<>(List.of(name));
            for (int k = random.nextInt(4); k >= 0; k--) {
                Flag<?> flag = flags.get(random.nextInt(flags.size()));
                if (!flag.isPositional() && random.nextInt(4) == 0) {
                    line.add(flag.name + "=" + WORDS.get(random.nextInt(WORDS.size())));
                    continue;
                }
                if (!flag.isPositional() && random.nextInt(3) > 0) {
                    line.add(flag.name);
                }
                if (random.nextInt(8) > 0) {
                    line.add(WORDS.get(random.nextInt(random.nextBoolean() ? 3 : WORDS.size())));
                }
            }
            String quick = outcome(QuickParser::parse, line);
            if (quick != null) {
                assertThat(quick).as("%s", line).isEqualTo(outcome(FullParser::parse, line));
                read++;
            }
        }
        assertThat(read).as("lines that the quick parser took").isBetween(20, 480);
    }

    @Test
    void bothParsersJoinRepeatedListsAndTakeSwitchesAndStandardInput() {
        List<String> line = List.of("analyze --cuts 1,2 --recensor - --cuts 3 --ties BRESLOW".split(" "));
        String expected = "FILE=[-] --ties=[BRESLOW] --cuts=[1.0, 2.0, 3.0] --recensor=[true]";
        assertThat(outcome(QuickParser::parse, line)).isEqualTo(expected);
        assertThat(outcome(FullParser::parse, line)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "--horizon, 30d, not a number",
        "--level, NaN, not a number",
        "--chains, 1.5, not a whole number",
        "--chains, 3000000000, too large: use at most 2147483647",
        "--seed, 99999999999999999999, too large",
        "--ties, exact, 'choose from efron, breslow'"
    })
    void aValueOfTheWrongKindIsRefusedWithItsFlag(String flag, String text, String reason) {
        assertThatThrownBy(() -> FullParser.parse(List.of("analyze", "trial.csv", flag + "=" + text)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(flag, text, reason);
    }

    @Test
    void completionOffersFilesAndChoices() {
        assertThat(FullParser.completion()).contains("compgen -f", "\"efron\" \"breslow\"");
    }

    private static String outcome(Function<List<String>, Command> parser, List<String> line) {
        try {
            Command command = parser.apply(line);
            return command == null
                    ? null
                    : command.flags.stream()
                            .filter(flag -> flag.list() != null)
                            .map(flag -> flag.name + "=" + flag.list())
                            .collect(Collectors.joining(" "));
        } catch (InvalidInputException e) {
            return e.getMessage();
        }
    }
}
