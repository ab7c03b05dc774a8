package org.bimm.internal;

import java.util.LinkedHashMap;
import java.util.Map;

/** Ordered maps of plain values, for details and documents. */
public final class Maps {
    private Maps() {}

    /** Returns an ordered map of alternating keys and values. */
    public static Map<String, Object> ordered(Object... keysAndValues) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            map.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return map;
    }
}
