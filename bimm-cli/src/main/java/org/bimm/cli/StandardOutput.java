package org.bimm.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.bimm.io.internal.FileFailures;
import org.jspecify.annotations.Nullable;

/** Standard output that remembers why a write failed, which {@code System.out} does not. */
final class StandardOutput extends OutputStream {
    private final OutputStream out = new FileOutputStream(FileDescriptor.out);
    private @Nullable IOException failure;

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }

    /** Returns the message for a failed write, if there was one. */
    Optional<String> failure() {
        return Optional.ofNullable(failure).map(cause -> FileFailures.message("standard output", cause));
    }
}
