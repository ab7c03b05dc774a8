package org.bimm.simulate;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.util.List;
import java.util.Locale;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Decimals;

/** Parses TOML, and says in plain words what is wrong with text that is not. */
final class Toml {
    /** A scenario needs three levels. */
    private static final int DEEPEST = 20;

    private static final int LONGEST_SHOWN = 200;
    private static final String EXAMPLE = " 'bimm scenarios paper-moderate' prints an example.";
    private static final TomlMapper MAPPER = new TomlMapper();

    private Toml() {}

    static JsonNode document(String source, List<String> lines) {
        try {
            return parse(source, String.join("\n", lines));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new InvalidInputException(source
                    + (at == null || at.getLineNr() < 1 ? "" : ", near line " + Math.min(lines.size(), at.getLineNr()))
                    + ": this is not valid TOML. " + remedy(e) + EXAMPLE);
        }
    }

    /** Reads the value of a varied key. A bare word is text. */
    static JsonNode value(String key, String toml) {
        try {
            return parse("The value of " + Text.quote(key) + " in `vary`", "value = " + toml)
                    .path("value");
        } catch (JsonProcessingException e) {
            double number = Decimals.UNGROUPED.parse(toml);
            return Double.isNaN(number) ? TextNode.valueOf(toml) : DoubleNode.valueOf(number);
        }
    }

    /** Returns a key or a value for a message, shortened if it is long. */
    static String shown(Object part) {
        String text = part.toString();
        return Text.printable(text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text);
    }

    private static JsonNode parse(String place, String text) throws JsonProcessingException {
        JsonNode root;
        try {
            root = MAPPER.readTree(text + "\n");
        } catch (StreamConstraintsException e) {
            throw mentions(e, "nesting")
                    ? tooDeep(place)
                    : new InvalidInputException(place + " has a number or a text that is too long: shorten it.");
        } catch (StackOverflowError e) {
            // The parser is recursive, and does not limit every kind of nesting.
            throw tooDeep(place);
        }
        if (isDeeper(root, DEEPEST)) {
            throw tooDeep(place);
        }
        return root;
    }

    private static boolean isDeeper(JsonNode node, int levels) {
        return levels < 0 || node.valueStream().anyMatch(child -> isDeeper(child, levels - 1));
    }

    private static InvalidInputException tooDeep(String place) {
        return new InvalidInputException(place + " has lists or tables nested more than " + DEEPEST
                + " deep: write each key as a number, a list of numbers or a text." + EXAMPLE);
    }

    private static String remedy(JsonProcessingException e) {
        if (mentions(e, "duplicate") || mentions(e, "redefined") || mentions(e, "path into")) {
            return "A key or a table is given twice: keep one.";
        }
        if (mentions(e, "premature") || mentions(e, "newline")) {
            return "A value is missing, or a bracket or a quote is not closed: complete it.";
        }
        return "Write each line as [table] or key = value, with text in quotes, a decimal point in numbers, and commas in lists.";
    }

    private static boolean mentions(JsonProcessingException e, String words) {
        return String.valueOf(e.getOriginalMessage()).toLowerCase(Locale.ROOT).contains(words);
    }
}
