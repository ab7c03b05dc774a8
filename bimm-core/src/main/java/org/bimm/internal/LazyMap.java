package org.bimm.internal;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** A map whose entries are computed when it is first read. Among a result's details, it puts off work that few readers need. */
public final class LazyMap extends AbstractMap<String, Object> {
    private final Lazy<Map<String, Object>> entries;

    /** Takes the way to compute the entries. */
    public LazyMap(Supplier<Map<String, Object>> source) {
        entries = new Lazy<>(source);
    }

    @Override
    public Set<Entry<String, Object>> entrySet() {
        return entries.get().entrySet();
    }
}
