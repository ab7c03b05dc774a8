package org.bimm.diagnostics;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.TextDecoder;

/** What the comments of a CmdStan or RStan file say about its rows. */
final class StanHeader {
    private static final Pattern SETTING = Pattern.compile("#\\s*([a-z_]+)\\s*=\\s*([A-Za-z0-9_]{1,9})\\b.*");

    private final String source;
    private final Map<String, String> settings = new HashMap<>();
    private int rowsBeforeAdaptationEnded;

    StanHeader(Source file) {
        source = file.name();
        int rows = -1;
        for (Iterator<String> lines = TextDecoder.of(file).reader().lines().iterator(); lines.hasNext(); ) {
            String line = lines.next().strip();
            if (!line.startsWith("#")) {
                rows += line.isEmpty() ? 0 : 1;
                continue;
            }
            Matcher setting = SETTING.matcher(line);
            if (setting.matches()) {
                settings.putIfAbsent(setting.group(1), setting.group(2).toLowerCase(Locale.ROOT));
            } else if (line.contains("Adaptation terminated")) {
                rowsBeforeAdaptationEnded = Math.max(0, rows);
            }
        }
        if (!settings.getOrDefault("method", "sample").startsWith("sampl")) {
            throw new InvalidInputException(source + " is from Stan's " + settings.get("method")
                    + " method: only the chains of its sample method can be diagnosed.");
        }
    }

    /** Returns how many of the file's first rows are saved warm-up. */
    int warmupRows(int rows, List<String> warnings) {
        int thin = Math.max(1, number("thin", 1));
        boolean saved = Set.of("1", "true").contains(settings.getOrDefault("save_warmup", ""));
        int kept = (number("num_samples", 0) + thin - 1) / thin;
        // The fixed_param sampler writes no warm-up, whatever the flag says.
        boolean written =
                saved && (settings.containsKey("engine") || rows != kept || !settings.containsKey("algorithm"));
        int warmup = rowsBeforeAdaptationEnded > 0
                ? rowsBeforeAdaptationEnded
                : written ? (number("num_warmup", number("warmup", 0)) + thin - 1) / thin : 0;
        if (warmup >= rows) {
            throw new InvalidInputException(source + " ends during warm-up: let the sampler finish.");
        }
        if (rows - warmup < kept) {
            warnings.add(source + " has " + (rows - warmup) + " of the " + kept
                    + " draws that its header announces. The run may have been cut short.");
        }
        return warmup;
    }

    private int number(String key, int fallback) {
        String value = settings.getOrDefault(key, "");
        return value.matches("\\d+") ? Integer.parseInt(value) : fallback;
    }
}
