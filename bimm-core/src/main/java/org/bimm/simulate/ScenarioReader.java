package org.bimm.simulate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Resources;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.TextDecoder;

/** Reads scenarios from TOML. Every method throws {@link InvalidInputException} for bad input, naming the line. */
public final class ScenarioReader {
    private static final List<String> BUILT_IN = List.of(
            "paper-moderate",
            "paper-low",
            "paper-high",
            "lenvima",
            "no-effect",
            "selective-switching",
            "rising",
            "rising-small",
            "falling",
            "fading",
            "markov",
            "complication",
            "mediated",
            "open-label",
            "unblinding");

    /** A set keeps its members, so that a stored study of it can go on. */
    private static final Map<String, List<String>> SETS = Map.of(
            "hard", List.of("rising", "rising-small", "falling", "fading", "markov"),
            "monitored", List.of("mediated", "open-label", "unblinding"));

    private ScenarioReader() {}

    /** Returns the names of the scenarios that come with the library. */
    public static List<String> builtInNames() {
        return BUILT_IN;
    }

    /** Returns a built-in scenario's TOML, to print and edit. */
    public static String builtInText(String name) {
        if (!BUILT_IN.contains(name)) {
            throw new InvalidInputException("There is no scenario " + Text.quote(name)
                    + ": name a TOML file, or one of " + Text.list(BUILT_IN) + "." + Text.suggestion(name, BUILT_IN));
        }
        return Resources.text(ScenarioReader.class, name + ".toml");
    }

    /** Returns a built-in scenario. */
    public static Scenario builtIn(String name) {
        return parse(name, builtInText(name));
    }

    /** Reads the file of this name, or else returns the built-in scenario. */
    public static Scenario find(String nameOrFile) {
        return nameOrFile.matches("[\\w-]+") && !Files.isRegularFile(Path.of(nameOrFile))
                ? builtIn(nameOrFile)
                : read(Source.path(nameOrFile));
    }

    /**
     * Does the same, and takes the name of a set: {@code hard} for those with waits and hazards that are not flat, and {@code
     * monitored} for those with a marker.
     */
    public static List<Scenario> findAll(String nameOrFile) {
        List<String> set = SETS.get(nameOrFile);
        return set != null && !Files.isRegularFile(Path.of(nameOrFile))
                ? set.stream().map(ScenarioReader::builtIn).toList()
                : List.of(find(nameOrFile));
    }

    /** Reads a file, and names the scenario after it. */
    public static Scenario read(Path file) {
        Source source = Source.of(file);
        return parse(
                String.valueOf(file.getFileName()).replaceFirst("(?i)\\.toml$", ""),
                source.name(),
                TextDecoder.of(source).lines());
    }

    /** Reads TOML text. */
    public static Scenario parse(String name, String toml) {
        return parse(name, name, toml.lines().toList());
    }

    private static Scenario parse(String name, String source, List<String> lines) {
        return Scenario.of(name, new ScenarioText(source, lines, Toml.document(source, lines)), Map.of());
    }
}
