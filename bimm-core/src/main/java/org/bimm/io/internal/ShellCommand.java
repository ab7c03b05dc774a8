package org.bimm.io.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Commands for a POSIX shell, in which a user's text stays text. */
public final class ShellCommand {
    private static final Pattern SAFE = Pattern.compile("[A-Za-z0-9_./:,=+@%-]+");

    private ShellCommand() {}

    /** Returns the words as one line, each quoted if it needs to be. */
    public static String of(List<String> words) {
        return words.stream().map(ShellCommand::quote).collect(Collectors.joining(" "));
    }

    /** Returns a word that the shell passes on unchanged. */
    public static String quote(String word) {
        return SAFE.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Returns recorded settings as {@code name=value} words, without those that are automatic or empty. */
    public static List<String> pairs(Map<String, Object> settings) {
        List<String> words = new ArrayList<>();
        settings.forEach((name, value) -> {
            String text = value instanceof List<?> list
                    ? list.stream().map(String::valueOf).collect(Collectors.joining(","))
                    : value.toString();
            if (!text.isEmpty() && !text.equals("auto")) {
                words.add(name + "=" + text);
            }
        });
        return words;
    }
}
