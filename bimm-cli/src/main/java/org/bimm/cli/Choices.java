package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.io.InputFile;
import org.jspecify.annotations.Nullable;

/** Gathers the settings that were given on the command line. One that was not stays at the library's default. */
final class Choices {
    private Settings settings = Settings.defaults();
    private final List<String> problems = new ArrayList<>();
    private final List<InputFile> files = new ArrayList<>();

    /** Returns the files that settings were read from, to be added to. */
    List<InputFile> files() {
        return files;
    }

    <T> Choices put(Setting<T> key, @Nullable T value) {
        return put(key, value, Function.identity());
    }

    <S, T> Choices put(Setting<T> key, @Nullable S value, Function<S, T> convert) {
        try {
            if (value != null) {
                settings = settings.with(key, convert.apply(value));
            }
        } catch (InvalidInputException e) {
            problems.addAll(e.problems());
        }
        return this;
    }

    /** Adds what another has gathered. */
    Choices putAll(Choices other) {
        other.settings.given().forEach(key -> copy(key, other.settings));
        problems.addAll(other.problems);
        return this;
    }

    private <T> void copy(Setting<T> key, Settings from) {
        settings = settings.with(key, from.get(key));
    }

    /** Returns the settings, or refuses all the senseless ones together. */
    Settings settings() {
        if (!problems.isEmpty()) {
            throw new InvalidInputException(problems);
        }
        return settings;
    }
}
