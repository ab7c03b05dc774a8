package org.bimm.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bimm.InvalidInputException;
import org.bimm.internal.Maps;
import org.bimm.io.Version;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.Source;

/** A stored record of what a study is, which has been found to agree with the study at hand. */
final class Manifest {
    private static final int FORMAT_VERSION = 1;
    private static final int MOST_SHOWN = 4;

    private final Study study;
    private final JsonNode stored;

    private Manifest(Study study, JsonNode stored) {
        this.study = study;
        this.stored = stored;
    }

    /** Stores a study's definition and these further entries, unless another process has just done so. */
    static void create(Path file, Study study, Map<String, Object> more) {
        Map<String, Object> entries = Maps.ordered(
                "format_version", FORMAT_VERSION, "version", Version.current(), "study", study.definition());
        entries.putAll(more);
        AtomicFiles.createText(file, out -> out.write(Json.write(entries)));
    }

    /** Reads the file of this name, and refuses the folder if the record is of another study. */
    static Manifest read(Path folder, String name, Study study) {
        Path file = folder.resolve(name);
        JsonNode stored;
        JsonNode current;
        try {
            stored = new ObjectMapper().readTree(Source.of(file).bytes());
            current = new ObjectMapper().readTree(Json.write(study.definition()));
        } catch (IOException e) {
            throw new InvalidInputException(
                    file + " is damaged, and the folder is left untouched: restore the file, or choose another `out`.");
        }
        if (stored.path("format_version").asInt() != FORMAT_VERSION || !stored.has("study")) {
            throw new InvalidInputException(file + " is not a study in format " + FORMAT_VERSION
                    + ", and the folder is left untouched: use the release that wrote it, or another `out`.");
        }
        Manifest manifest = new Manifest(study, stored);
        List<String> differences = new ArrayList<>();
        manifest.compareReading(current.path(Study.READING), differences);
        manifest.compare("", "", stored.path("study"), current, differences);
        if (!differences.isEmpty()) {
            throw new InvalidInputException(folder + " holds a study with other settings ("
                    + String.join("; ", differences.subList(0, Math.min(MOST_SHOWN, differences.size())))
                    + "), and is left untouched: repeat its command, or choose another `out`.");
        }
        return manifest;
    }

    /** Returns the release that wrote the record. */
    String version() {
        return stored.path("version").asText();
    }

    /** Returns whether it says how trials from a file were read, as releases up to 0.2.0 did not. */
    boolean recordsReading() {
        return stored.path("study").has(Study.READING);
    }

    /** Returns a further entry that is a list of text. */
    List<String> list(String key) {
        return stored.path(key).valueStream().map(JsonNode::asText).toList();
    }

    private void compareReading(JsonNode current, List<String> differences) {
        for (Map.Entry<String, JsonNode> scenario :
                stored.path("study").path(Study.READING).properties()) {
            JsonNode before = scenario.getValue();
            JsonNode now = current.path(scenario.getKey());
            for (String option : now.isObject() ? names(before, now) : Set.<String>of()) {
                if (!before.path(option).equals(now.path(option))) {
                    differences.add("`" + option + "` was " + shownOption(before.path(option)) + " and is now "
                            + shownOption(now.path(option)));
                }
            }
        }
    }

    private void compare(String table, String key, JsonNode before, JsonNode now, List<String> differences) {
        if (before.isObject() && now.isObject()) {
            Set<String> names = names(before, now);
            // A setting that a later release adds is no difference, as long as it is left at its default.
            names.removeIf(name -> key.equals("settings")
                    && !before.has(name)
                    && !name.startsWith("variant ")
                    && study.settings().given().stream()
                            .noneMatch(given -> given.name().equals(name)));
            // Release 0.1.0 did not record plug-ins' code.
            names.removeIf(name -> name.equals("plugins") && !before.has(name));
            // The reading options are compared apart. The reader's notes follow from them, and may be reworded.
            names.removeIf(name -> (key.isEmpty() && name.equals(Study.READING))
                    || (table.equals("scenarios") && name.equals("reading")));
            names.forEach(name -> compare(key, name, before.path(name), now.path(name), differences));
        } else if (!before.equals(now)) {
            differences.add(
                    table.equals("plugins")
                            ? "the jar of the plug-in " + key + " has changed"
                            : key + " was " + shown(before) + " and is now " + shown(now));
        }
    }

    private static Set<String> names(JsonNode before, JsonNode now) {
        Set<String> names = new LinkedHashSet<>();
        before.fieldNames().forEachRemaining(names::add);
        now.fieldNames().forEachRemaining(names::add);
        return names;
    }

    private static String shown(JsonNode node) {
        return node.isMissingNode() ? "absent" : node.isObject() ? "present" : node.toString();
    }

    /** Shows pairs as they are typed: NAME=VALUE, or the name alone. */
    private static String shownOption(JsonNode node) {
        if (!node.isObject()) {
            return shown(node);
        }
        return String.join(
                ", ",
                node.propertyStream()
                        .map(pair -> pair.getKey()
                                + ("="
                                                + (pair.getValue().isTextual()
                                                        ? pair.getValue().asText()
                                                        : pair.getValue()))
                                        .replaceFirst("^=$", ""))
                        .toList());
    }
}
