package org.bimm.io;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One file behind a trial or some draws. */
public final class InputFile {
    private final String role;
    private final String name;
    private final String format;
    private final Supplier<String> hasher;
    private @Nullable String sha256;

    /** Describes a file. Its hash is asked for once, when it is first needed. */
    public InputFile(String role, String name, String format, Supplier<String> hasher) {
        this.role = role;
        this.name = name;
        this.format = format;
        this.hasher = hasher;
    }

    /** Returns {@code trial}, {@code subjects}, {@code visits} or {@code draws}. */
    public String role() {
        return role;
    }

    /** Returns its name as given. */
    public String name() {
        return name;
    }

    /** Returns how its bytes were understood. */
    public String format() {
        return format;
    }

    /** Returns the hash of its bytes, in hexadecimal. */
    public synchronized String sha256() {
        if (sha256 == null) {
            sha256 = hasher.get();
        }
        return sha256;
    }
}
