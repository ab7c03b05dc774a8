package org.bimm.io.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Unfinished output: a hidden file, and perhaps a hidden folder beside it, which go when this is closed. The file is locked
 * meanwhile. The system releases a killed process's locks, so a later run can tell its leftovers from work in progress.
 */
public final class Scratch implements AutoCloseable {
    static final String ID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}";
    static final Pattern NAME = Pattern.compile("\\.bimm-(" + ID + ")(?:-files)?\\.partial");

    /** The lock is on a byte past any content, since on Windows a lock keeps out readers. */
    private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

    /** On a file system without locks, this is the age at which unfinished output is taken for abandoned. */
    private static final Duration ABANDONED = Duration.ofDays(1);

    /** Held for each step that must not be cut in two by {@link #abandonAll}. */
    private static final ReentrantLock STEP = new ReentrantLock();

    /** The instances that this process has open, the newest first. */
    private static final Deque<Scratch> OPEN = new ArrayDeque<>();

    private final Path place;
    private final String id = UUID.randomUUID().toString();
    private final FileChannel channel;

    private Scratch(Path place) throws IOException {
        this.place = place;
        channel = FileChannel.open(file(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            channel.lock(LOCKED_BYTE, 1, false);
        } catch (IOException e) {
            // This file system has no locks, so other runs go by the file's age.
        }
    }

    /** An action that creates, moves or removes files. */
    @FunctionalInterface
    interface Step {
        void take() throws IOException;
    }

    /** Creates and locks a new hidden file in this folder. */
    static Scratch in(Path place) throws IOException {
        FileNames.requireReachable(place);
        STEP.lock();
        try {
            while (true) {
                Scratch scratch = new Scratch(place);
                // Another run may have swept the file away in the instant before it was locked.
                if (Files.exists(scratch.file())) {
                    OPEN.push(scratch);
                    return scratch;
                }
                scratch.close();
            }
        } finally {
            STEP.unlock();
        }
    }

    /** Runs some work in an empty temporary folder, which is removed afterwards. */
    public static <T> T inTemporaryFolder(Function<Path, T> work) {
        Path place = temporaryFiles();
        try (Scratch scratch = in(place)) {
            sweep(place, file -> false);
            return work.apply(scratch.createFolder());
        } catch (IOException e) {
            throw FileFailures.noTemporaryFiles(place, e);
        }
    }

    /** Opens a temporary file that only its owner may read, and that the system removes however the process ends. */
    static FileChannel spool() throws IOException {
        return FileChannel.open(
                Files.createTempFile(temporaryFiles(), "bimm", ".rows"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    static Path temporaryFiles() {
        return Source.path(System.getProperty("java.io.tmpdir"));
    }

    /** Runs an action to its end, even if the user or a scheduler asks the process to stop meanwhile. */
    static void uninterrupted(Step step) throws IOException {
        STEP.lock();
        try {
            step.take();
        } finally {
            STEP.unlock();
        }
    }

    /** Removes all that is unfinished, as the process ends. Threads that go on to write wait for that end. */
    @SuppressWarnings("LockNotBeforeTry")
    public static void abandonAll() {
        STEP.lock();
        List.copyOf(OPEN).forEach(Scratch::close);
    }

    /** Removes from a folder what killed runs left unfinished, unless it holds an input. What cannot be removed stays. */
    static void sweep(Path place, Predicate<Path> isInput) {
        try (Stream<Path> entries = Files.list(place)) {
            for (Path entry : entries.toList()) {
                Matcher name = NAME.matcher(String.valueOf(entry.getFileName()));
                boolean ours = name.matches();
                try {
                    if ((ours || EarlierReleases.isLeftover(entry))
                            && tree(entry).stream().noneMatch(isInput)) {
                        uninterrupted(ours ? () -> removeIfAbandoned(entry, name.group(1)) : () -> remove(entry));
                    }
                } catch (IOException e) {
                    // It is another user's, or has just gone.
                }
            }
        } catch (IOException | UncheckedIOException e) {
            // A folder that cannot be listed is refused by the write that follows.
        }
    }

    Path file() {
        return file(place, id);
    }

    FileChannel channel() {
        return channel;
    }

    Path createFolder() throws IOException {
        uninterrupted(() -> Files.createDirectory(folder()));
        return folder();
    }

    @Override
    public void close() {
        STEP.lock();
        try (channel) {
            OPEN.remove(this);
            remove(folder());
            remove(file());
        } catch (IOException e) {
            // The next run in this folder removes what is left.
        } finally {
            STEP.unlock();
        }
    }

    private Path folder() {
        return place.resolve(".bimm-" + id + "-files.partial");
    }

    private static Path file(Path place, String id) {
        return place.resolve(".bimm-" + id + ".partial");
    }

    private static void removeIfAbandoned(Path entry, String id) throws IOException {
        // Closing a second channel to one of this process's own files would release its lock.
        if (OPEN.stream().anyMatch(scratch -> scratch.id.equals(id))) {
            return;
        }
        Path lock = entry.resolveSibling(file(Path.of(""), id));
        if (Files.notExists(lock, LinkOption.NOFOLLOW_LINKS)) {
            remove(entry);
        } else if (Files.isRegularFile(lock, LinkOption.NOFOLLOW_LINKS)) {
            try (FileChannel held = FileChannel.open(lock, StandardOpenOption.WRITE)) {
                if (isAbandoned(held, lock)) {
                    remove(entry);
                }
            }
        }
    }

    private static boolean isAbandoned(FileChannel channel, Path file) throws IOException {
        try {
            return channel.tryLock(LOCKED_BYTE, 1, false) != null;
        } catch (IOException e) {
            return Files.getLastModifiedTime(file).toInstant().plus(ABANDONED).isBefore(Instant.now());
        }
    }

    private static void remove(Path entry) throws IOException {
        for (Path path : tree(entry)) {
            Files.deleteIfExists(path);
        }
    }

    /** Returns a file, or a folder after all that is in it. Links are not followed. */
    private static List<Path> tree(Path entry) throws IOException {
        if (!Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            return List.of(entry);
        }
        try (Stream<Path> paths = Files.walk(entry)) {
            return paths.sorted(Comparator.reverseOrder()).toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e);
        }
    }
}
