package org.bimm;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a front end writes the settings that messages name. The library puts a setting in backticks, by the name that
 * provenance records it under and perhaps with a value: {@code `draws`}, {@code `adjust both`}.
 */
public final class Spelling {
    private static final Pattern MENTION = Pattern.compile("`([a-z][a-z0-9-]*)(\\s[^`]{1,200})?`");
    private static final Spelling NONE = of(Map.of());

    private final Function<String, @Nullable String> words;

    private Spelling(Function<String, @Nullable String> words) {
        this.words = words;
    }

    /** Leaves messages as the library wrote them. */
    public static Spelling none() {
        return NONE;
    }

    /** Writes each of these settings as the word that it maps to, such as {@code --draws}. */
    public static Spelling of(Map<String, String> words) {
        return by(Map.copyOf(words)::get);
    }

    /** Writes each setting as the word that this gives for its name, and leaves alone a name for which it gives null. */
    public static Spelling by(Function<String, @Nullable String> words) {
        return new Spelling(words);
    }

    /** Returns the text with its settings spelled. Anything else in backticks is left alone. */
    public String apply(String text) {
        return MENTION.matcher(text).replaceAll(found -> {
            String word = words.apply(found.group(1));
            return Matcher.quoteReplacement(
                    word == null ? found.group() : word + Objects.requireNonNullElse(found.group(2), ""));
        });
    }
}
