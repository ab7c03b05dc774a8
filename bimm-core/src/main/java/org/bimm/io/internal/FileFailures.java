package org.bimm.io.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** Builds the message for a failed write, with its place, its cause and the remedy. */
public final class FileFailures {
    private static final String LOOP = "its links form a loop";
    private static final String ELSEWHERE = "choose another folder";

    /** Java gives most failures no type of their own, so they are known by the system's text. */
    private static final List<Failure> KNOWN = List.of(
            new Failure(
                    "no space left|not enough space", "the disk is full", "free some space, or write to another disk"),
            new Failure("quota", "your disk quota is used up", "free some space, or write to another disk"),
            new Failure(
                    "too large",
                    "the file is larger than the system allows",
                    "raise the limit (ulimit -f), or write to another disk"),
            new Failure("denied|not permitted", "permission denied", "change the permissions, or " + ELSEWHERE),
            new Failure("read-only", "the disk is read-only", ELSEWHERE),
            new Failure("too long", "the name is too long", "choose a shorter one"),
            new Failure("not a directory|file exists", "a file is in the way", "move it, or " + ELSEWHERE),
            new Failure("is a directory|not empty", "a folder is in the way", "move it, or " + ELSEWHERE),
            new Failure("symbolic links", LOOP, "correct them, or " + ELSEWHERE),
            new Failure("no such file", "the folder does not exist, or takes no new files", ELSEWHERE),
            new Failure("too many open", "too many files are open", "raise the limit (ulimit -n)"),
            new Failure(
                    "pipe",
                    "the program that was reading it has stopped",
                    "let it read to the end, or write to a file"),
            new Failure("bad file descriptor", "it is closed", "send it to a terminal, a file or a pipe"));

    private record Failure(String sign, String cause, String remedy) {}

    private FileFailures() {}

    /** Returns the message for a stream that cannot be written. */
    public static String message(String place, IOException error) {
        Failure failure = classify(error);
        return Text.printable(place) + " cannot be written (" + failure.cause() + "): " + failure.remedy() + ".";
    }

    /** Returns the refusal for a file or folder that cannot be written. A file in a hidden folder goes by its final name. */
    static InvalidInputException unwritable(Path place, IOException error) {
        for (Path step = place; step != null; step = step.getParent()) {
            if (Files.isSymbolicLink(step) && Files.notExists(step)) {
                return blocked(place, step + " is a link to nothing", "correct it");
            }
            if (Files.isRegularFile(step, LinkOption.NOFOLLOW_LINKS)
                    && (!step.equals(place) || error instanceof FileAlreadyExistsException)) {
                return blocked(place, step + " is a file, where a folder is needed", "move it");
            }
        }
        return new InvalidInputException(message(place.toString().replaceAll(Scratch.NAME + "[/\\\\]", ""), error));
    }

    static InvalidInputException noTemporaryFiles(Path place, IOException error) {
        return new InvalidInputException("A temporary file cannot be kept in " + place + " (" + cause(error)
                + "): correct that, or put -Djava.io.tmpdir=FOLDER in `java-options`.");
    }

    static boolean isLoop(IOException error) {
        return cause(error).equals(LOOP);
    }

    static String cause(IOException error) {
        return classify(error).cause();
    }

    private static InvalidInputException blocked(Path place, String cause, String remedy) {
        return new InvalidInputException(
                Text.printable(place + " cannot be written (" + cause + "): " + remedy + ", or " + ELSEWHERE + "."));
    }

    private static Failure classify(IOException error) {
        String reason = reason(error);
        String lower = reason.toLowerCase(Locale.ROOT);
        return KNOWN.stream()
                .filter(failure ->
                        Pattern.compile(failure.sign()).matcher(lower).find())
                .findFirst()
                .orElseGet(() -> new Failure(
                        "", Text.printable(reason), ELSEWHERE + ", or check its permissions and free space"));
    }

    /** Returns the system's text. A wrapping exception's message would begin with the name of a class. */
    private static String reason(Throwable error) {
        if (error.getCause() != null) {
            return reason(error.getCause());
        }
        if (error instanceof AccessDeniedException) {
            return "denied";
        }
        if (error instanceof FileAlreadyExistsException) {
            return "file exists";
        }
        if (error instanceof NoSuchFileException) {
            return "no such file";
        }
        return Objects.requireNonNullElse(
                error instanceof FileSystemException e ? e.getReason() : error.getMessage(),
                "the system gave no reason");
    }
}
