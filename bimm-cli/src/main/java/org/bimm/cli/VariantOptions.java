package org.bimm.cli;

import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Variant;
import org.bimm.internal.Text;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What follows the label in {@code --variant}: a method, and flags of its own. */
final class VariantOptions {
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    @Parameters(paramLabel = "METHOD")
    private String method = "";

    @Mixin
    private OutcomeOptions outcome = new OutcomeOptions();

    @Mixin
    private SamplerOptions sampler = new SamplerOptions();

    @Mixin
    private BaselineOptions baselines = new BaselineOptions();

    static Estimator parse(String text, Catalogue catalogue) {
        Pair pair = Pair.of("--variant", text, "'LABEL=METHOD FLAGS', such as 'recensored=rpsft --recensor'");
        VariantOptions options = new VariantOptions();
        try {
            CommandLine.ParseResult parsed = BimmCommand.parser(options)
                    .parseArgs(WORD.matcher(pair.value())
                            .results()
                            .map(word -> word.group(3) != null
                                    ? word.group()
                                    : word.group().substring(1, word.group().length() - 1))
                            .toArray(String[]::new));
            if (parsed.hasMatchedOption("--plugin")) {
                throw new InvalidInputException("In --variant " + Text.quote(text) + ": give --plugin outside it.");
            }
        } catch (CommandLine.ParameterException e) {
            throw new InvalidInputException("In --variant " + Text.quote(text) + ": "
                    + UsageErrors.explain(e).lines().findFirst().orElse(""));
        }
        return Variant.of(
                pair.name(),
                catalogue.method(options.method),
                options.baselines
                        .addTo(options.sampler.addTo(options.outcome.addTo(new Choices()), catalogue))
                        .settings());
    }
}
