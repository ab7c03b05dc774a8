package org.bimm.io.internal;

import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * Refuses names that Java has misread. It decodes arguments and the current folder's name by the locale, and puts U+FFFD for
 * each byte that it cannot decode. Such a name would lead to another file than the one that was meant.
 */
public final class FileNames {
    private static final char UNDECODED = '\uFFFD';

    private FileNames() {}

    /** Returns the encoding of file names and arguments. */
    public static Charset encoding() {
        String name = System.getProperty("sun.jnu.encoding");
        return name != null && Charset.isSupported(name) ? Charset.forName(name) : Charset.defaultCharset();
    }

    /** Returns the current folder, or refuses if its name was misread. */
    public static Path currentFolder() {
        String name = System.getProperty("user.dir");
        if (name.indexOf(UNDECODED) >= 0) {
            throw misread("The name of the current folder, " + Text.printable(name) + ",");
        }
        return Path.of("").toAbsolutePath();
    }

    static Path path(String name) {
        if (name.indexOf(UNDECODED) >= 0 || !encoding().newEncoder().canEncode(name)) {
            throw misread("The name " + Text.quote(name));
        }
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new InvalidInputException("The name " + Text.quote(name)
                    + " has a character that this system does not allow in a file's name: choose another.");
        }
    }

    /** Refuses a relative path if the current folder's name was misread. */
    static void requireReachable(Path path) {
        if (!path.isAbsolute()) {
            currentFolder();
        }
    }

    private static InvalidInputException misread(String subject) {
        return new InvalidInputException(subject
                + " cannot be used under this system's locale: rename it, or set LC_ALL to "
                + (encoding().name().equals("UTF-8") ? "a locale in whose encoding it is written." : "C.UTF-8."));
    }
}
