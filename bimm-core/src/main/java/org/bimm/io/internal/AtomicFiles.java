package org.bimm.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * Writes files so that a crash at any moment leaves the old content or the new, never a part. Commands replace files
 * only within the hidden staging folder that a {@link ResultFolder} gives them.
 */
public final class AtomicFiles {
    private AtomicFiles() {}

    /** Writes bytes. */
    @FunctionalInterface
    public interface Content {
        /** Writes the content, and leaves the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes text. */
    @FunctionalInterface
    public interface TextContent {
        /** Writes the content, and leaves the writer open. */
        void writeTo(Writer out) throws IOException;
    }

    /** Creates a folder if need be, and proves that it can be written, so that no long run ends with nowhere to go. */
    public static void prepareFolder(Path folder) {
        FileNames.requireReachable(folder);
        try {
            // Java 17 will not take a link to a folder for the folder that it was asked to create.
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Scratch.in(folder).close();
        } catch (IOException e) {
            throw FileFailures.unwritable(folder, e);
        }
    }

    /** Writes a file of UTF-8 text. */
    public static void write(Path file, String text) {
        writeText(file, out -> out.write(text));
    }

    /** Writes a file of UTF-8 text unless it exists, so that of several processes the first one wins. */
    public static void createText(Path file, TextContent content) {
        writeBytes(file, encoded(content), false);
    }

    /** Writes a file of UTF-8 text as it is produced. */
    public static void writeText(Path file, TextContent content) {
        writeBytes(file, encoded(content));
    }

    /** Writes a file of bytes. */
    public static void writeBytes(Path file, Content content) {
        writeBytes(file, content, true);
    }

    private static void writeBytes(Path file, Content content, boolean replace) {
        try (Scratch draft = Scratch.in(file.resolveSibling(""))) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(draft.channel()), 1 << 16);
            content.writeTo(out);
            out.flush();
            draft.channel().force(false);
            if (replace) {
                Files.move(draft.file(), file, StandardCopyOption.ATOMIC_MOVE);
            } else {
                create(file, draft.file());
            }
        } catch (UncheckedIOException e) {
            throw FileFailures.unwritable(file, new IOException(e));
        } catch (IOException e) {
            throw FileFailures.unwritable(file, e);
        }
    }

    private static void create(Path file, Path draft) throws IOException {
        try {
            Files.createLink(file, draft);
        } catch (IOException | UnsupportedOperationException e) {
            // Either the file is there, or this file system has no hard links.
            if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    private static Content encoded(TextContent content) {
        return out -> {
            Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            content.writeTo(writer);
            writer.flush();
        };
    }
}
