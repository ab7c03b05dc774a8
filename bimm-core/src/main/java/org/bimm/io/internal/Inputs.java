package org.bimm.io.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.Predicate;

/** Knows which files a command reads, by whatever path or link, so that none of them is replaced or removed. */
public final class Inputs {
    private static final ThreadLocal<Set<Path>> OPENED = new InheritableThreadLocal<>();

    private Inputs() {}

    /** Runs a command. Every file that it opens through {@link Source}, on any of its threads, is an input until it ends. */
    public static int watch(IntSupplier command) {
        OPENED.set(ConcurrentHashMap.newKeySet());
        try {
            return command.getAsInt();
        } finally {
            OPENED.remove();
        }
    }

    static void opened(Path file) {
        Set<Path> opened = OPENED.get();
        if (opened != null) {
            opened.add(file);
        }
    }

    /** Returns a test of whether a file has been opened, or is named by one of these words and so may be opened yet. */
    static Predicate<Path> among(List<String> words) {
        Set<Path> opened = OPENED.get();
        List<Path> inputs = new ArrayList<>(opened == null ? Set.of() : opened);
        for (String word : words) {
            for (String name : List.of(word, word.substring(word.indexOf('=') + 1))) {
                try {
                    inputs.add(Path.of(name.equals("-") ? "/dev/stdin" : name));
                } catch (InvalidPathException e) {
                    // A word that names no file is no input.
                }
            }
        }
        inputs.removeIf(input -> !Files.isRegularFile(input));
        return file -> inputs.stream().anyMatch(input -> isSame(input, file));
    }

    /** Returns whether two paths lead to one file or folder. */
    public static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException e) {
            return false;
        }
    }
}
