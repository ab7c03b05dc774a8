package org.bimm.io;

import java.util.function.Supplier;

/** One file behind a trial or some draws. */
public final class InputFile {
    private final String role;
    private final String name;
    private final String format;
    private final Supplier<String> sha256;

    /** Describes a file. Its hash is asked for only when it is needed. */
    public InputFile(String role, String name, String format, Supplier<String> sha256) {
        this.role = role;
        this.name = name;
        this.format = format;
        this.sha256 = sha256;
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
    public String sha256() {
        return sha256.get();
    }
}
