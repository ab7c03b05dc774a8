package org.bimm.cli;

import org.bimm.sampler.BimmSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flag of each setting that a message may name, which can belong to another command than the one that runs. */
final class Flags {
    private final CommandLine running;
    private @Nullable CommandLine whole;

    Flags(CommandLine running) {
        this.running = running;
    }

    /** Returns how the command line writes this setting, or null if it has none of that name. */
    @Nullable
    String of(String setting) {
        if (setting.equals("java-options")) {
            return "BIMM_JAVA_OPTS";
        }
        String flag =
                "--" + (setting.equals(BimmSettings.ARM_BRIDGE_SDS.name()) ? BimmSettings.BRIDGE_SD.name() : setting);
        return knows(running, flag) || knows(whole(), flag) ? flag : null;
    }

    private CommandLine whole() {
        if (whole == null) {
            whole = BimmCommand.parser();
        }
        return whole;
    }

    private static boolean knows(CommandLine parser, String flag) {
        return parser.getSubcommands().values().stream()
                .anyMatch(command -> command.getCommandSpec().optionsMap().containsKey(flag));
    }
}
