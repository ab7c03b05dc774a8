package org.bimm.study;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.FileNames;
import org.bimm.io.internal.ResultFolder;
import org.bimm.io.internal.ShellCommand;

/** Submits a study to Slurm: an array of shards, then one job that finishes what is missing and summarises. */
public final class Slurm {
    private static final List<String> OURS = List.of("--array", "--dependency", "--chdir", "--wrap");

    /** The first three of those in short, perhaps after switches that take no value. */
    private static final Pattern OURS_IN_SHORT = Pattern.compile("(?s)-[HOQsvW]*[adD].*");

    private Slurm() {}

    /**
     * The jobs submitted.
     *
     * @param array the id of the array of shards
     * @param summary the id of the job that waits for it
     */
    public record Jobs(String array, String summary) {}

    /**
     * The jobs, and where and how they run.
     *
     * @param jobs their ids
     * @param cluster the cluster that took them, if Slurm named one
     * @param shards the tasks of the array, which are never more than the study's blocks
     */
    public record Submission(Jobs jobs, Optional<String> cluster, int shards) {}

    private record Job(String id, Optional<String> cluster) {}

    /** Does what {@link #queue} does, and returns the ids alone. */
    public static Jobs submit(Study study, Path folder, int shards, List<String> command, List<String> options) {
        return queue(study, folder, shards, command, options).jobs();
    }

    /**
     * Starts the study's folder, writes the scripts under {@code slurm/} in it, and calls {@code sbatch}.
     *
     * @param command the words that run this study into this folder on a node, from the current directory
     * @param options more arguments for {@code sbatch}, given for both jobs
     * @throws InvalidInputException if the folder is another study's or would lose a file, or {@code sbatch} is missing or refuses
     */
    public static Submission queue(Study study, Path folder, int most, List<String> command, List<String> options) {
        if (most < 1) {
            throw new InvalidInputException("`slurm` is " + most + ": use 1 or more jobs.");
        }
        for (String option : options) {
            // sbatch takes any abbreviation of a long option.
            if (!option.startsWith("-")
                    || OURS_IN_SHORT.matcher(option).matches()
                    || OURS.stream().anyMatch(ours -> ours.startsWith(option.split("=", -1)[0]))) {
                throw new InvalidInputException("`sbatch` is " + Text.quote(option)
                        + ": give one option in one word, such as --time=30, other than " + Text.list(OURS)
                        + ".");
            }
        }
        int shards = Math.min(most, study.blocks());
        Map<String, String> texts = Map.of(
                "shard.sh", script(command, " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\""),
                "summary.sh", script(command, ""));
        StudyFolder.open(folder, study).prepareToFinish();
        Path scripts = folder.resolve("slurm").toAbsolutePath();
        ResultFolder store = ResultFolder.ofScripts(scripts, command);
        store.prepare();
        store.reserve(name -> name.matches("(shard-\\d+|summary)\\.log"));
        store.write(stage -> {
            // The shell passes names on as bytes, which must be those that name the files here.
            texts.forEach((name, text) ->
                    AtomicFiles.writeBytes(stage.resolve(name), out -> out.write(text.getBytes(FileNames.encoding()))));
            return List.of();
        });
        Job array = sbatch(
                scripts,
                List.of("--job-name=bimm-shard", "--output=shard-%a.log", "--array=1-" + shards),
                options,
                "shard.sh",
                "");
        // Not afterok: the summary computes whatever a failed shard left undone. An id means nothing on another
        // cluster.
        Job summary = sbatch(
                scripts,
                List.of("--job-name=bimm-summary", "--output=summary.log", "--dependency=afterany:" + array.id()),
                Stream.concat(options.stream(), array.cluster().map(name -> "--clusters=" + name).stream())
                        .toList(),
                "summary.sh",
                " The shards are queued as job " + array.id()
                        + "; when they end, run the same command without `slurm`.");
        return new Submission(new Jobs(array.id(), summary.id()), array.cluster(), shards);
    }

    /** Our own flags go before any {@code --}, after which they would be taken for scenarios. */
    private static String script(List<String> command, String flags) {
        int end = command.contains("--") ? command.indexOf("--") : command.size();
        boolean choosesThreads = command.subList(0, end).stream().anyMatch(word -> word.startsWith("--threads"));
        String here = FileNames.currentFolder().toString();
        return "#!/bin/sh\n" + locale(here + command) + "cd " + ShellCommand.quote(here) + " || exit 1\nexec "
                + ShellCommand.of(command.subList(0, end))
                + (choosesThreads ? "" : " --threads \"${SLURM_CPUS_PER_TASK:-1}\"") + flags
                + (end < command.size() ? " " + ShellCommand.of(command.subList(end, command.size())) : "") + "\n";
    }

    /** Returns a line that has a node read names outside ASCII as they were read here, or nothing if there are none. */
    private static String locale(String names) {
        return Stream.of("LC_ALL", "LC_CTYPE", "LANG")
                .map(variable -> System.getenv().getOrDefault(variable, ""))
                .filter(locale -> !locale.isEmpty() && names.chars().anyMatch(c -> c > 127))
                .findFirst()
                .map(locale -> "export LC_ALL=" + ShellCommand.quote(locale) + "\n")
                .orElse("");
    }

    private static Job sbatch(Path scripts, List<String> ours, List<String> options, String script, String state) {
        // By default Slurm would empty the logs of an earlier submission.
        List<String> words = Stream.of(
                        List.of("sbatch", "--parsable", "--open-mode=append"), ours, options, List.of(script))
                .flatMap(List::stream)
                .toList();
        try {
            Process process = new ProcessBuilder(words)
                    .directory(scripts.toFile())
                    .redirectErrorStream(true)
                    .start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset()).strip();
            Matcher id = Pattern.compile("(?m)^(\\d+)(?:;(\\S+))?$").matcher(output);
            if (process.waitFor() != 0 || !id.find()) {
                throw new InvalidInputException(
                        "sbatch refused " + script + " (" + Text.printable(output.replace('\n', ' ')) + "): "
                                + (output.contains("job array")
                                        ? "the array may be longer than the cluster's MaxArraySize, so give `slurm` a smaller number."
                                        : "check the `sbatch` options.")
                                + state);
            }
            return new Job(id.group(1), Optional.ofNullable(id.group(2)));
        } catch (IOException e) {
            throw new InvalidInputException(
                    "sbatch could not be started: use `slurm` on a cluster's login node, or `shard` with another scheduler."
                            + state);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Interrupted while waiting for sbatch");
        }
    }
}
