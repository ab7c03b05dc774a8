package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.sampler.Bimm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
    @Test
    void repeatedListsAreJoinedAndChoicesTakeAnyCase() throws IOException {
        JsonNode settings = Run.of(
                        "analyze --cuts 1,2 --recensor",
                        Run.EXAMPLE,
                        "--cuts 3 --ties BRESLOW --methods rpsft,bimm --draws 20 --format json")
                .json()
                .at("/provenance/settings");
        assertThat(Stream.of("cuts", "ties", "recensor")
                        .map(key -> settings.get(key).toString()))
                .containsExactly("[1.0,2.0,3.0]", "\"breslow\"", "true");
    }

    @Test
    void theLibraryNamesASettingAndTheCommandLineItsFlag() {
        assertThatThrownBy(() -> Bimm.builder().chains(0)).hasMessageStartingWith("`chains` is 0");
        assertThat(Run.of("analyze", Run.EXAMPLE, "--chains 0").err()).startsWith("bimm: --chains is 0");
        assertThat(Run.of("analyze", Run.EXAMPLE, "--methods itt --recensor --format json")
                        .out())
                .contains("--recensor has no effect");
    }

    @Test
    void aCommandIsParsedAloneButSpellsTheFlagsOfAll() {
        var parser = BimmCommand.parserFor(List.of("diagnose", "study"));
        assertThat(parser.getSubcommands()).containsOnlyKeys("diagnose");
        assertThat(new Flags(parser).of("replicates")).isEqualTo("--replicates");
        assertThat(new Flags(parser).of("no-such-setting")).isNull();
        assertThat(BimmCommand.parserFor(List.of("help", "study")).getSubcommands())
                .containsKeys("diagnose", "study");
    }

    @Test
    void everySettingThatTheLibraryNamesHasAFlag() throws IOException {
        Set<String> flags = new HashSet<>(Set.of("--java-options"));
        BimmCommand.parser()
                .getSubcommands()
                .values()
                .forEach(command ->
                        flags.addAll(command.getCommandSpec().optionsMap().keySet()));
        List<String> named = new ArrayList<>();
        for (String module : List.of("core", "sampler", "diagnostics")) {
            try (Stream<Path> files = Files.walk(Path.of("../bimm-" + module, "src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Pattern.compile("[ \"(]`([a-z][a-z0-9-]*)")
                            .matcher(Files.readString(file))
                            .results()
                            .forEach(found -> named.add("--" + found.group(1)));
                }
            }
        }
        assertThat(named).isNotEmpty().isSubsetOf(flags);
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
        Run run = Run.of("analyze trial.csv", flag + "=" + text);
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(flag + " has \"" + text, reason);
    }

    @Test
    void completionOffersFilesAndChoices() {
        assertThat(Run.of("completion").out()).contains("compgen -f", "\"efron\" \"breslow\"");
    }
}
