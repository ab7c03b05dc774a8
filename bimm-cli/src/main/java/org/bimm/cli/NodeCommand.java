package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The command that runs a study on a cluster's node. */
final class NodeCommand {
    private NodeCommand() {}

    /** Nodes run this very Java and jar, not the launcher, so that none of them starts a build. */
    static List<String> of(Terminal terminal) {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        for (Iterator<String> given = terminal.arguments().iterator(); given.hasNext(); ) {
            String word = given.next();
            if (word.equals("--slurm") || word.equals("--sbatch")) {
                given.next();
            } else if (!word.startsWith("--slurm=") && !word.startsWith("--sbatch=")) {
                words.add(word);
            }
        }
        return words;
    }
}
