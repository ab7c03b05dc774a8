package org.bimm.io;

import org.bimm.io.internal.Resources;

/** The version of this library. */
public final class Version {
    private Version() {}

    /** Returns the version, such as {@code 0.1.0}. */
    public static String current() {
        return Resources.text(Version.class, "version.txt").strip();
    }
}
