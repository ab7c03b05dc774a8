package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's options under headings, the commonest first. Options that no heading names are the command's own, and come before them. */
final class HelpSections {
    /** A command with at most this many options needs no headings. */
    private static final int FEW = 20;

    private static final List<Section> SECTIONS = List.of(
            new Section(
                    "Methods",
                    "--methods --switch-covariates --visits --adjust --effect-modifier --bootstrap --variant --plugin"),
            new Section(
                    "Output",
                    "--out --format --details --times --horizon --time-unit --threshold --imputations --save-draws --save-fit"),
            new Section("The Cox model", "--covariates --strata --level --ties"),
            new Section(
                    "Reading the trial",
                    "--column --control --experimental --where --origin --subjects --endpoint --progression-endpoint"
                            + " --complete-cases --categorical --missing --sheet --decimal --date-order"),
            new Section(
                    "BIMM's model and priors",
                    "--bridge-sd --cuts --pieces --prior --prior-shape --model --hidden-confounding --observed-confounders"
                            + " --external --external-where --borrow"),
            new Section(
                    "BIMM's sampler and checks",
                    "--draws --chains --warmup --hazard-draws --prior-only --power-scale --loo"),
            new Section(
                    "The classical methods",
                    "--recensor --psi-test --aft --offset --switch-model --weight-cap --weight-quantile"),
            new Section("Running", "--seed --threads --shard --slurm --sbatch --help"));

    private record Section(String heading, String flags) {}

    private HelpSections() {}

    static String render(Help help) {
        Map<String, String> own =
                help.commandSpec().userObject() instanceof Subcommand command ? command.descriptions() : Map.of();
        List<OptionSpec> all = help.commandSpec().options().stream()
                .filter(option -> !option.hidden())
                .map(option -> Stream.of(option.names())
                        .map(own::get)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .map(description ->
                                option.toBuilder().description(description).build())
                        .orElse(option))
                .toList();
        if (all.size() <= FEW) {
            return list(help, all);
        }
        List<OptionSpec> left = new ArrayList<>(all);
        StringBuilder sections = new StringBuilder();
        for (Section section : SECTIONS) {
            List<OptionSpec> listed = Stream.of(section.flags().split(" "))
                    .flatMap(flag -> all.stream()
                            .filter(option -> List.of(option.names()).contains(flag)))
                    .toList();
            left.removeAll(listed);
            sections.append(titled(help, section.heading(), listed));
        }
        return titled(help, "Options of " + help.commandSpec().name(), left) + sections;
    }

    private static String titled(Help help, String heading, List<OptionSpec> options) {
        return options.isEmpty() ? "" : String.format("%n%s:%n", heading) + list(help, options);
    }

    private static String list(Help help, List<OptionSpec> options) {
        return help.optionListExcludingGroups(options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
    }
}
