package org.bimm.internal;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, when it is first asked for. From then on it no longer holds what it was computed from. */
public final class Lazy<T> implements Supplier<T> {
    private @Nullable Supplier<T> source;
    private @Nullable T value;

    /** Takes the way to compute it. */
    public Lazy(Supplier<T> source) {
        this.source = source;
    }

    @Override
    public synchronized T get() {
        if (source != null) {
            value = Objects.requireNonNull(source.get());
            source = null;
        }
        return Objects.requireNonNull(value);
    }
}
