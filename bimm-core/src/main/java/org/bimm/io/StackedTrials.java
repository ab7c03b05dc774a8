package org.bimm.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.internal.Reasons;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.StackedText;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.ReadingRecord;
import org.bimm.io.internal.field.Remarks.Finding;
import org.jspecify.annotations.Nullable;

/** Many trials in one file, numbered from 1 by its {@code replicate} column, and read one at a time. Any thread may use it. */
public final class StackedTrials {
    private final ReadOptions options;
    private final StackedText trials;
    private final @Nullable StackedText visits;
    private final List<InputFile> files = new ArrayList<>();
    private final ReadingTally tally = new ReadingTally();

    StackedTrials(Path file, ReadOptions options, Execution execution) {
        this.options = options;
        if (options.subjects != null || options.sheet != null) {
            throw new InvalidInputException(
                    "`subjects` and `sheet` do not apply to a file of many trials: give delimited text with all the columns.");
        }
        List<Path> paths = options.visits == null ? List.of(file) : List.of(file, options.visits);
        paths.forEach(StackedTrials::refusePipe);
        StackedText[] texts = new StackedText[paths.size()];
        String[] digests = new String[texts.length];
        execution.run("Reading", 2 * texts.length, () -> task -> {
            if (task < texts.length) {
                texts[task] = new StackedText(paths.get(task), Optional.ofNullable(options.decimals));
            } else {
                // The visits are the longer file, so they are hashed first.
                int k = 2 * texts.length - 1 - task;
                digests[k] = Source.sha256(paths.get(k));
            }
        });
        trials = texts[0];
        visits = texts.length > 1 ? texts[1] : null;
        for (int k = 0; k < texts.length; k++) {
            String digest = digests[k];
            texts[k].requireReplicatesOf(trials);
            files.add(new InputFile(k == 0 ? "trial" : "visits", texts[k].name(), texts[k].format(), () -> digest));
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

    /** Returns the warnings that concern the files as a whole. Each trial has its own too. */
    public List<String> warnings() {
        return visits == null || visits.size() <= size()
                ? List.of()
                : List.of(visits.name() + " has visits up to replicate " + visits.size() + ", but " + trials.name()
                        + " ends at replicate " + size()
                        + ", so the later visits are left out. Check that the two files belong together.");
    }

    /**
     * Returns what reading warns of among this many trials: each kind of warning or of patients left out, with the trials that
     * have it, and any arm or column that is not read alike in all. It reads the trials that have not been loaded yet.
     */
    public List<String> warningsOfTrials(int count) {
        IntStream.rangeClosed(1, count)
                .filter(replicate -> !tally.has(replicate))
                .forEach(this::findingsOf);
        return tally.warnings(count, this::findingsOf);
    }

    /** A refusal counts as a finding, because a stored study must open even if this release refuses one of its trials. */
    private List<Finding> findingsOf(int replicate) {
        requireReplicate(replicate);
        try {
            return read(replicate).findings();
        } catch (InvalidInputException e) {
            List<Finding> refusal = List.of(new Finding("refused", String.join(" ", e.problems())));
            tally.add(replicate, refusal);
            return refusal;
        }
    }

    /** Returns the reading options that differ from their defaults, as plain values under the settings' names. */
    public Map<String, Object> options() {
        return ReadingRecord.of(options);
    }

    /** Reads one trial, or throws {@link InvalidInputException}. */
    public LoadedTrial load(int replicate) {
        requireReplicate(replicate);
        try {
            return read(replicate);
        } catch (InvalidInputException e) {
            throw Reasons.inReplicate(replicate, e);
        }
    }

    private void requireReplicate(int replicate) {
        if (replicate < 1 || replicate > size()) {
            throw new InvalidInputException(
                    trials.name() + " has no replicate " + replicate + ": use one from 1 to " + size() + ".");
        }
    }

    private LoadedTrial read(int replicate) {
        LoadedTrial trial = new TrialLoader(options, (role, headers) -> {
                    boolean own = role.equals("trial");
                    StackedText text = own ? trials : Objects.requireNonNull(visits);
                    return new TrialLoader.Part(text.table(replicate), files.get(own ? 0 : 1));
                })
                .load();
        tally.add(replicate, trial);
        return trial;
    }

    private static void refusePipe(Path file) {
        if (Files.exists(file)
                ? !Files.isRegularFile(file) && !Files.isDirectory(file)
                : file.toString().equals("-")) {
            throw new InvalidInputException(
                    file
                            + " is a pipe or a device, but a file of many trials is read more than once: save it as an ordinary file first.");
        }
    }
}
