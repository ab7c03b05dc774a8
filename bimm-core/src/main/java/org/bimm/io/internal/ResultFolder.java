package org.bimm.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * A folder that holds one run of one command. A hidden list names the files that the run wrote, with their checksums. The
 * next run of that command replaces those, and no other file is ever overwritten or removed.
 */
public final class ResultFolder {
    /** The kind of a folder of draws alone. */
    public static final String DRAWS = "analyze, draws alone";

    /** The kind of a folder of draws from the prior, which have the file names of a posterior's and must not replace them. */
    public static final String PRIOR_DRAWS = "analyze, draws of the prior alone";

    /** The kind of a folder that holds a fit for another program. */
    public static final String FIT = "analyze, saved fit";

    /** The kind of a folder of simulations for another sampler. */
    public static final String SIMULATIONS = "sbc, exported simulations";

    private static final String STUDY = "study";
    private static final String LIST = ".bimm-files";
    private static final String HEADING = "format_version 2, from bimm ";

    /** A list of this version has SHA-256 hashes in place of checksums. */
    private static final String FIRST_HEADING = "format_version 1, from bimm ";

    private static final List<String> MAIN_FILES = List.of("results.json", "results.csv", "report.html");

    private final Path folder;
    private final String kind;
    private final List<String> inputs;
    private final Path list;
    /** The files that every run writes, so that they can be checked before it. */
    private final List<String> expected;
    /** Knows the files that an earlier release wrote here without a list. */
    private final Predicate<Path> isUnlisted;

    /**
     * Takes a folder, which need not exist.
     *
     * @param kind the command that writes there
     * @param command all its words, among which are its inputs
     */
    public ResultFolder(Path folder, String kind, List<String> command) {
        this(
                folder,
                kind,
                command,
                LIST,
                List.of(DRAWS, PRIOR_DRAWS, FIT, SIMULATIONS, "simulate").contains(kind) ? List.of() : MAIN_FILES,
                EarlierReleases::isResult);
    }

    private ResultFolder(
            Path folder,
            String kind,
            List<String> command,
            String list,
            List<String> expected,
            Predicate<Path> isUnlisted) {
        this.folder = folder;
        this.kind = kind;
        this.inputs = new ArrayList<>(command);
        this.list = folder.resolve(list);
        this.expected = expected;
        this.isUnlisted = isUnlisted;
    }

    /** Takes a study's folder for its {@code replicates.csv}, which is written apart from the report and has its own list. */
    public static ResultFolder ofReplicates(Path folder, List<String> inputs) {
        return new ResultFolder(
                folder, STUDY, inputs, ".bimm-replicates", List.of("replicates.csv"), EarlierReleases::isReplicates);
    }

    /** Takes the folder of a study's scripts for Slurm. */
    public static ResultFolder ofScripts(Path folder, List<String> command) {
        return new ResultFolder(
                folder, STUDY, command, LIST, List.of("shard.sh", "summary.sh"), EarlierReleases::isScript);
    }

    /** Removes what killed runs left unfinished in a folder. */
    public static void sweep(Path folder) {
        Scratch.sweep(folder, Inputs.among(List.of()));
    }

    /** Names more inputs. This may be done until the run has written its files. */
    public void protect(Collection<String> files) {
        inputs.addAll(files);
    }

    /** Creates the folder, and refuses it if it is plain already that writing there would cost a file. */
    public void prepare() {
        FileNames.requireReachable(folder);
        if (!kind.equals(STUDY) && Files.exists(folder.resolve("study.json"))) {
            throw refusal(folder + " holds a study");
        }
        // This comes first, since the leftovers may be what fills the disk.
        Scratch.sweep(folder, Inputs.among(inputs));
        AtomicFiles.prepareFolder(folder);
        List<String> earlier = earlier(listed());
        expected.stream().filter(name -> !earlier.contains(name)).forEach(this::requireFree);
    }

    /** Refuses files of such names, which another program will add to, unless this command has been run here before. */
    public void reserve(Predicate<String> names) {
        List<String> listed = listed();
        if (listed.isEmpty() && earlier(listed).isEmpty()) {
            names(folder).stream().filter(names).forEach(this::requireFree);
        }
    }

    /** Lets a run write into a hidden folder, and then puts its files in the place of the earlier run's. Returns its notes. */
    public List<String> write(Function<Path, List<String>> run) {
        prepare();
        try (Scratch scratch = Scratch.in(folder)) {
            Path stage = scratch.createFolder();
            List<String> notes = new ArrayList<>(run.apply(stage));
            publish(stage, notes);
            return notes;
        } catch (IOException e) {
            throw FileFailures.unwritable(folder, e);
        }
    }

    private void publish(Path stage, List<String> notes) throws IOException {
        List<String> names = new ArrayList<>();
        Set<String> entries = new TreeSet<>();
        List<String> listed = listed();
        Set<String> earlier = new TreeSet<>(earlier(listed));
        for (String name : names(stage)) {
            String entry = entry(stage, name);
            if (!earlier.contains(name)) {
                if (Files.isRegularFile(folder.resolve(name)) && entry.equals(entry(folder, name))) {
                    // The user's own copy of this very result stays, and stays theirs.
                    continue;
                }
                requireFree(name);
            }
            names.add(name);
            entries.add(entry);
        }
        // Without checksums, an earlier release's files may have been edited since.
        List<String> kept = earlier.stream()
                .filter(name -> listed.isEmpty() && !entries.contains(entry(folder, name)))
                .toList();
        Scratch.uninterrupted(() -> {
            if (!kept.isEmpty()) {
                Path aside = Files.createTempDirectory(folder, "earlier-");
                for (String name : kept) {
                    Files.move(folder.resolve(name), aside.resolve(name));
                }
                notes.add("moved an earlier release's " + (kept.size() == 1 ? kept.get(0) : "files") + " to " + aside);
            }
            // Until the last step both runs' files are listed, so that a crash leaves none looking like the user's.
            list(Stream.concat(listed.stream().skip(1), entries.stream()).toList());
            for (String name : earlier) {
                Files.deleteIfExists(folder.resolve(name));
            }
            for (String name : names) {
                Files.move(stage.resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
            list(entries);
        });
    }

    /** Returns the files of an earlier run, which may go. A link that has taken the place of one is the user's. */
    private List<String> earlier(List<String> listed) {
        Set<String> entries = new TreeSet<>(listed);
        Set<String> named = listed.stream()
                .skip(1)
                .filter(entry -> entry.contains("  "))
                .map(entry -> entry.substring(entry.indexOf("  ") + 2))
                .collect(Collectors.toSet());
        List<String> present = names(folder).stream()
                .filter(name -> name.chars().allMatch(c -> c < 128)
                        && Files.isRegularFile(folder.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .filter(name -> listed.isEmpty() ? isUnlisted.test(folder.resolve(name)) : named.contains(name))
                .toList();
        if (!present.isEmpty() && !listed.isEmpty() && !listed.get(0).equals(HEADING + kind)) {
            if (kind.equals(DRAWS) && listed.get(0).equals(HEADING + "analyze")) {
                throw new InvalidInputException(folder
                        + " holds the results of an analysis, which draws alone would not match, and is left untouched:"
                        + " give this folder to both `out` and `save-draws`, or choose another folder.");
            }
            if (kind.equals("analyze") && listed.get(0).equals(HEADING + DRAWS)) {
                throw refusal(folder + " holds draws that `save-draws` wrote apart from their results");
            }
            throw refusal(folder + " holds another command's results ("
                    + Text.printable(listed.get(0).replace(HEADING, "bimm ")) + ")");
        }
        Predicate<Path> isInput = Inputs.among(inputs);
        for (String name : present) {
            if (isInput.test(folder.resolve(name))) {
                throw refusal(folder.resolve(name) + " is an input of this command");
            }
            if (!listed.isEmpty() && !isUnchanged(name, entries)) {
                throw refusal(folder.resolve(name) + " has been changed since it was written");
            }
        }
        return present;
    }

    /** A run that was stopped while it replaced an earlier release's files leaves entries of both versions. */
    private boolean isUnchanged(String name, Set<String> entries) {
        return entries.contains(entry(folder, name))
                || entries.contains(Source.sha256(folder.resolve(name)) + "  " + name);
    }

    private void requireFree(String name) {
        Path file = folder.resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw refusal(file + " was not written by this command");
        }
    }

    /** Returns the list's heading and entries, or nothing if there is no list. */
    private List<String> listed() {
        if (!Files.exists(list, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        String text = Files.isRegularFile(list, LinkOption.NOFOLLOW_LINKS)
                ? new String(Source.of(list).bytes(), StandardCharsets.UTF_8)
                : "";
        if (text.startsWith(FIRST_HEADING)) {
            text = HEADING + text.substring(FIRST_HEADING.length());
        }
        if (!text.startsWith(HEADING)) {
            throw refusal(list + " is not a list of results that this release can read");
        }
        return text.lines().toList();
    }

    private void list(Collection<String> entries) {
        AtomicFiles.write(list, HEADING + kind + "\n" + String.join("\n", entries) + "\n");
    }

    private static String entry(Path place, String name) {
        return checksum(place.resolve(name)) + "  " + name;
    }

    /** Returns a file's CRC-32C and length. They show an edit as well as SHA-256 would, in a small part of the time. */
    private static String checksum(Path file) {
        try (FileChannel in = FileChannel.open(file)) {
            CRC32C sum = new CRC32C();
            ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
            while (in.read(buffer.clear()) >= 0) {
                sum.update(buffer.flip());
            }
            return Long.toHexString(sum.getValue()) + "-" + in.position();
        } catch (IOException e) {
            throw Source.unreadable(file.toString(), e);
        }
    }

    private static List<String> names(Path place) {
        try (Stream<Path> files = Files.list(place)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw FileFailures.unwritable(place, e);
        }
    }

    private static InvalidInputException refusal(String cause) {
        return new InvalidInputException(cause + ", and is left untouched: move it, or choose another folder.");
    }
}
