package org.bimm.diagnostics;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.TextDecoder;

/** What the comments of a CmdStan or RStan file say about its rows. */
final class StanHeader {
    private static final Pattern SETTING = Pattern.compile("#\\s*([a-z_]+)\\s*=\\s*(\\w+).*");
    private static final Pattern TOTAL_TIME = Pattern.compile("#\\s*(\\S+) seconds \\(Total\\).*");
    private static final Set<String> NOT_SAMPLERS = Set.of("meanfield", "fullrank", "lbfgs", "bfgs", "newton");

    private final String source;
    private final Map<String, String> settings = new HashMap<>();
    private int rowsBeforeAdaptationEnded;
    private boolean finished;
    private double seconds = Double.NaN;

    StanHeader(Source file) {
        source = file.name();
        boolean hasComments = hasComments(file.bytes());
        int rows = -1;
        for (Iterator<String> lines = TextDecoder.of(file).reader().lines().iterator(); lines.hasNext(); ) {
            String line = lines.next().strip();
            Matcher setting = SETTING.matcher(line);
            if (!line.startsWith("#")) {
                if (rows < 0 && line.matches(".*\\b(log_g__|log_q__|lp_approx__)\\b.*")) {
                    settings.putIfAbsent("method", "approximate");
                }
                rows += line.isEmpty() ? 0 : 1;
                if (rows == 0 && !hasComments) {
                    break;
                }
            } else if (setting.matches()) {
                settings.putIfAbsent(setting.group(1), setting.group(2).toLowerCase(Locale.ROOT));
            } else if (line.contains("Adaptation terminated")) {
                rowsBeforeAdaptationEnded = Math.max(0, rows);
            } else if (line.contains("Variational Bayes") || line.contains("Point Estimate")) {
                settings.put("method", line.contains("Point") ? "optimize" : "variational");
            } else {
                finished |= line.contains("Elapsed Time");
                Matcher total = TOTAL_TIME.matcher(line);
                if (total.matches()) {
                    double stated = Decimals.POINT.parse(total.group(1));
                    seconds = stated >= 0 ? stated : Double.NaN;
                }
            }
        }
        String algorithm = settings.getOrDefault("algorithm", "");
        String method = settings.getOrDefault("method", NOT_SAMPLERS.contains(algorithm) ? algorithm : "sample");
        if (!method.startsWith("sampl") && !isGenerated()) {
            throw new InvalidInputException(
                    source + " is from Stan's " + method
                            + " method: only the chains of its sample method, and quantities generated from them, can be diagnosed.");
        }
    }

    /** Returns whether the rows are generated quantities, one for each draw of an earlier run. */
    boolean isGenerated() {
        return settings.getOrDefault("method", "").equals("generate_quantities");
    }

    /** Returns the time of the whole chain, or NaN. */
    double seconds() {
        return seconds;
    }

    /** Returns the limit on tree depth, which CmdStan and RStan name differently. */
    OptionalInt maxTreeDepth() {
        int limit = number("max_depth", number("max_treedepth", 0));
        return limit > 0 ? OptionalInt.of(limit) : OptionalInt.empty();
    }

    /** Returns how many of the file's first rows are saved warm-up. */
    int warmupRows(int rows, List<String> warnings) {
        int thin = Math.max(1, number("thin", 1));
        int warmupSteps = number("num_warmup", number("warmup", 0));
        // RStan's iter counts the warm-up too.
        int kept = (number("num_samples", Math.max(0, number("iter", 0) - warmupSteps)) + thin - 1) / thin;
        // The fixed_param sampler writes no warm-up whatever the flag says, and Stan turns to it unasked if there are
        // no parameters.
        boolean fixed = settings.containsValue("fixed_param") ? rows <= kept : finished && rows == kept;
        boolean written = Set.of("1", "true").contains(settings.getOrDefault("save_warmup", "")) && !fixed;
        int warmup = rowsBeforeAdaptationEnded > 0
                ? rowsBeforeAdaptationEnded
                : written ? (warmupSteps + thin - 1) / thin : 0;
        if (warmup >= rows) {
            throw new InvalidInputException(source + " ends during warm-up: let the sampler finish.");
        }
        if (rows - warmup < kept) {
            warnings.add(source + " has " + (rows - warmup) + " of the " + kept
                    + " draws that its header announces. The run may have been cut short.");
        }
        return warmup;
    }

    private static boolean hasComments(byte[] bytes) {
        for (byte each : bytes) {
            if (each == '#') {
                return true;
            }
        }
        return false;
    }

    private int number(String key, int fallback) {
        String value = settings.getOrDefault(key, "");
        return value.matches("\\d{1,9}") ? Integer.parseInt(value) : fallback;
    }
}
