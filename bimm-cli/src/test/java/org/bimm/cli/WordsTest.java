package org.bimm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What the default output and the help say, and what they leave out. */
class WordsTest {
    private static final String ANALYZE = "analyze ../examples/realistic.csv";

    @Test
    void theDefaultOutputIsShortAndTheRestIsOneFlagAway() {
        String brief = Run.of(ANALYZE).out();
        String detailed = Run.of(ANALYZE, "--details").out();

        assertThat(brief.lines().count()).isLessThanOrEqualTo(45);
        assertThat(brief)
                .containsSubsequence(
                        "bimm-robust (recommended)",
                        "Naive",
                        "\ncas",
                        "\neas",
                        "\nttdv",
                        "- tsaft:",
                        "- bimm:",
                        "--details")
                .doesNotContain("Key assumption", "R-hat");
        assertThat(detailed).contains("Key assumption", "R-hat", "- tsaft:", "- bimm:");
        assertThat(Run.of(ANALYZE, "--details --format csv").code()).isEqualTo(2);
    }

    @Test
    void aNoteIsLeftOutOnlyIfItIsOnAnotherMethodThanTheLeadingOne() {
        String everyoneSwitched =
                "analyze " + Run.trial("switch100") + " --chains 1 --draws 100 --model proportional --methods ";

        assertThat(Run.of(everyoneSwitched + "bimm").out()).contains("theta is not identified");
        assertThat(Run.of(everyoneSwitched + "bimm,bimm-robust").out())
                .contains("more note")
                .doesNotContain("theta is not");
    }

    @Test
    void theHelpListsEveryOptionOnceAndAnalyzeHasAllUnderHeadings() {
        for (CommandLine command : BimmCommand.parser().getSubcommands().values()) {
            String help = command.getUsageMessage();
            command.getCommandSpec().options().stream()
                    .filter(option -> !option.hidden())
                    .forEach(option -> assertThat(help.lines()
                                    .filter(line ->
                                            line.matches(" {2,6}(-\\S+, )?" + option.longestName() + "([=, ].*)?")))
                            .as("%s %s", command.getCommandName(), option.longestName())
                            .hasSize(1));
        }
        assertThat(Run.of("analyze --help").out())
                .containsSubsequence("Methods:", "--methods", "Output:", "--out")
                .doesNotContain("Options of");
        assertThat(Run.of("sbc --help").out()).contains("2,4").doesNotContain("automatic");
    }

    @Test
    void aMissingConfounderSuggestsTheVisits() {
        assertThat(Run.of(ANALYZE, "--switch-covariates ecog").err()).contains("--visits");
    }

    /** Ten successes in ten have the exact one-sided limit 0.05^(1/10) = 0.741. */
    @Test
    void aStudyGivesALimitForAllOrNoneAndDifferencesInPoints() throws IOException {
        String text = Run.of("study paper-moderate --pi2 1 --replicates 10 --methods itt,eas --reference itt")
                .out();
        double difference = Run.of(
                        "study paper-moderate --pi2 1 --replicates 10 --methods itt,eas --reference itt --format json")
                .json()
                .at("/rows/1/diff_coverage")
                .asDouble();

        assertThat(text).contains("100.0 (>74.1)", "0.0 (<25.9)").doesNotContain("(0.0)");
        assertThat(difference).isNotZero();
        assertThat(text.substring(text.indexOf("Paired"))).contains(Math.round(100 * difference) + ".0 (");
    }
}
