package org.bimm.cli;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a plain, correct command line without loading picocli, which would slow a short job. It leaves help,
 * mistakes and anything unusual to {@link FullParser}.
 */
final class QuickParser {
    private QuickParser() {}

    /** Returns the command with its flags filled in, or null if the line is not plain. */
    static @Nullable Command parse(List<String> arguments) {
        if (arguments.isEmpty() || !Command.NAMES.contains(arguments.get(0))) {
            return null;
        }
        Command command = Command.named(arguments.get(0));
        Map<Flag<?>, List<String>> given = new LinkedHashMap<>();
        for (Flag<?> flag : command.flags) {
            given.put(flag, new ArrayList<>());
        }
        for (Iterator<String> words = arguments.listIterator(1); words.hasNext(); ) {
            String word = words.next();
            int equals = word.startsWith("--") ? word.indexOf('=') : -1;
            Flag<?> flag = find(command, equals < 0 ? word : word.substring(0, equals));
            List<String> texts = given.get(flag);
            if (flag == null || texts == null || !(flag.repeatable || texts.isEmpty())) {
                return null;
            }
            String text = equals >= 0 ? word.substring(equals + 1) : flag.isPositional() ? word : next(flag, words);
            if (!isValue(text) || (flag.isSwitch() && equals >= 0)) {
                return null;
            }
            texts.add(text);
        }
        for (Map.Entry<Flag<?>, List<String>> each : given.entrySet()) {
            if (each.getKey().required && each.getValue().isEmpty()) {
                return null;
            }
        }
        for (Map.Entry<Flag<?>, List<String>> each : given.entrySet()) {
            for (String text : each.getValue()) {
                each.getKey().accept(text);
            }
        }
        return command;
    }

    private static @Nullable Flag<?> find(Command command, String word) {
        for (Flag<?> flag : command.flags) {
            if (isValue(word) ? flag.isPositional() : flag.name.equals(word)) {
                return flag;
            }
        }
        return null;
    }

    private static String next(Flag<?> option, Iterator<String> words) {
        return option.isSwitch() ? "true" : words.hasNext() ? words.next() : "";
    }

    private static boolean isValue(String word) {
        return word.equals("-") || !(word.isEmpty() || word.startsWith("-"));
    }
}
