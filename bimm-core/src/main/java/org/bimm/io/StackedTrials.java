package org.bimm.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.StackedText;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.ReadingRecord;
import org.jspecify.annotations.Nullable;

/** Many trials in one file, numbered from 1 by its {@code replicate} column, and read one at a time. Any thread may use it. */
public final class StackedTrials {
    private final ReadOptions options;
    private final StackedText trials;
    private final @Nullable StackedText visits;
    private final List<InputFile> files = new ArrayList<>();

    StackedTrials(Path file, ReadOptions options) {
        this.options = options;
        if (options.subjects != null || options.sheet != null) {
            throw new InvalidInputException(
                    "`subjects` and `sheet` do not apply to a file of many trials: give delimited text with all the columns.");
        }
        trials = open("trial", file);
        trials.requireUpTo(trials.size());
        visits = options.visits == null ? null : open("visits", options.visits);
        if (visits != null) {
            visits.requireUpTo(trials.size());
        }
    }

    /** Returns the number of trials. */
    public int size() {
        return trials.size();
    }

    /** Returns the files read, that of the trials first. */
    public List<InputFile> files() {
        return List.copyOf(files);
    }

    /** Returns the reading options that differ from their defaults, as plain values under the settings' names. */
    public Map<String, Object> options() {
        return ReadingRecord.of(options);
    }

    /** Reads one trial, or throws {@link InvalidInputException}. */
    public LoadedTrial load(int replicate) {
        if (replicate < 1 || replicate > size()) {
            throw new InvalidInputException(
                    trials.name() + " has no replicate " + replicate + ": use one from 1 to " + size() + ".");
        }
        return new TrialLoader(options, (role, headers) -> {
                    boolean own = role.equals("trial");
                    StackedText text = own ? trials : Objects.requireNonNull(visits);
                    return new TrialLoader.Part(text.table(replicate), files.get(own ? 0 : 1));
                })
                .load();
    }

    private StackedText open(String role, Path file) {
        StackedText text = new StackedText(file, Optional.ofNullable(options.decimals));
        files.add(new InputFile(role, text.name(), text.format(), text::sha256));
        return text;
    }
}
