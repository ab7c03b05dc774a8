package org.bimm.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Text;

/** The bytes of one input, with the name that messages call it by. */
public final class Source {
    /** Bytes of heap that a byte of input may need by the time it is parsed. */
    private static final int GROWTH = 4;

    private static final int SMALL = 100_000;

    private final String name;
    private final byte[] bytes;

    /** Takes bytes already in memory, without copying them. */
    public Source(String name, byte[] bytes) {
        this.name = Text.printable(name);
        this.bytes = bytes;
    }

    /** Returns the path of a name that a user typed. */
    public static Path path(String name) {
        return FileNames.path(name);
    }

    /** Reads a file. */
    public static Source of(Path file) {
        try (InputStream in = open(file)) {
            requireSize(file.toString(), Files.size(file));
            return of(file.toString(), in);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Opens an input. */
    static InputStream open(Path file) {
        Inputs.opened(file);
        return stream(file);
    }

    private static InputStream stream(Path file) {
        FileNames.requireReachable(file);
        if (Files.isDirectory(file)) {
            throw new InvalidInputException(file + " is a folder: name a file.");
        }
        try {
            return Files.newInputStream(file);
        } catch (NoSuchFileException e) {
            throw new InvalidInputException(file + " does not exist: check the name and the folder.");
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    /** Reads a stream to its end, and leaves it open. */
    public static Source of(String name, InputStream in) {
        try {
            long room = Math.min(Limits.BYTES, Runtime.getRuntime().maxMemory() / GROWTH);
            byte[] bytes = in.readNBytes((int) room + 1);
            requireSize(name, bytes.length);
            return new Source(name, bytes);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Returns the name for messages. */
    public String name() {
        return name;
    }

    /** Returns the bytes themselves, which must not be changed. */
    public byte[] bytes() {
        return bytes;
    }

    /** Returns whether these byte values stand at this offset. */
    public boolean has(int offset, int... expected) {
        for (int i = 0; i < expected.length; i++) {
            if (offset + i >= bytes.length || (bytes[offset + i] & 0xFF) != expected[i]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns the SHA-256 of the bytes, in hexadecimal. A small input is hashed on request, since starting Java's security
     * provider is slow; a large one now, so that its bytes need not be kept.
     */
    public Supplier<String> sha256() {
        if (bytes.length <= SMALL) {
            return this::hash;
        }
        String hash = hash();
        return () -> hash;
    }

    /** Returns the SHA-256 of a file of any size, in hexadecimal. */
    public static String sha256(Path file) {
        MessageDigest digest = digest();
        try (InputStream in = new DigestInputStream(stream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private String hash() {
        return HexFormat.of().formatHex(digest().digest(bytes));
    }

    private static MessageDigest digest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    private static void requireSize(String name, long size) {
        if (size > Limits.BYTES) {
            throw Limits.exceeded(
                    name, Limits.BYTES, "bytes", "keep only the rows and columns that the analysis needs");
        }
        Limits.requireMemory(name, GROWTH * size);
    }

    static InvalidInputException unreadable(String name, IOException cause) {
        if (FileFailures.isLoop(cause)) {
            return new InvalidInputException(
                    name + " cannot be read (its links form a loop): correct them, or name the file itself.");
        }
        return new InvalidInputException(
                name + " cannot be read (" + FileFailures.cause(cause) + "): check its permissions.");
    }

    /** Returns whether this ASCII text stands at this offset. */
    boolean has(int offset, String expected) {
        for (int i = 0; i < expected.length(); i++) {
            if (!has(offset + i, expected.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the refusal of a binary file that breaks its format. */
    InvalidInputException damaged(String format, String sign) {
        return new InvalidInputException(name + " is a damaged or incomplete " + format + " (" + Text.printable(sign)
                + "): copy or export it again, in binary mode, or save it as CSV.");
    }
}
