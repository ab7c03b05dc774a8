package org.bimm.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.bimm.internal.Text;
import org.bimm.io.internal.Table;

/** What a trial file can say of a patient. */
enum Field {
    ID("patient", "patid", "subject", "subjid", "usubjid"),
    ARM("trt", "treat", "group", "rx", "trt01p", "trtp"),
    TIME("os", "aval", "futime", "surv", "follow", "days", "months"),
    EVENT("status", "died", "death", "dead", "fustat"),
    PROGRESSION_TIME("progression", "prog_", "pd_time", "pddt", "ttp"),
    SWITCH_TIME("switch", "crossover", "xodt", "xo_", "co_time"),
    CUTOFF_TIME("cutoff", "dcut", "censor_time");

    private final String aliases;

    Field(String... aliases) {
        this.aliases = String.join(" ", aliases);
    }

    /** Returns the header in our own layout. */
    String header() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isRequired() {
        return this == ARM || this == TIME || this == EVENT;
    }

    static List<String> headers() {
        List<String> headers = new ArrayList<>();
        for (Field field : values()) {
            headers.add(field.header());
        }
        return headers;
    }

    /** Returns the column that was probably meant for this field. It is only ever suggested, never used. */
    Optional<String> likelyAmong(List<String> names) {
        List<String> spare = names.stream()
                .filter(name -> !headers().contains(Table.key(name)))
                .toList();
        List<String> hints = List.of((aliases + " " + header()).split(" ", -1));
        return Text.closest(header(), spare)
                .or(() -> spare.stream()
                        .filter(name -> hints.contains(Table.key(name)))
                        .findFirst())
                .or(() -> spare.stream()
                        .filter(name -> hints.stream().anyMatch(Table.key(name)::startsWith)
                                || Table.key(name).endsWith("_" + header()))
                        .findFirst());
    }
}
