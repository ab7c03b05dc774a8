package org.bimm.io.internal.field;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Table;

/** A variable that a trial file can give for each patient, such as the arm or the time of the switch. */
public enum Field {
    ID(""),
    ARM("trt treat group rx trt01p trtp"),
    TIME("os aval futime surv follow days months"),
    EVENT("status died death dead fustat"),
    /** The reverse of {@link #EVENT}: 0 for the event, and any positive number for censoring. */
    CENSORED("cnsr cens"),
    PROGRESSION_TIME("progression prog_ progdt pd_time pddt ttp"),
    /** The time of progression or death. It is a progression if it is before the end of follow-up. */
    PROGRESSION_FREE_TIME(""),
    SWITCH_TIME("switch crossover xodt xo_ co_time tr02sdt"),
    CUTOFF_TIME("cutoff dcut censor_time"),
    /** Where a patient has several rows, the time at which each begins. */
    START(""),
    SWITCHED("switched switch xo co crossover crossed xofl switchfl switch_event switch_flag"),
    PROGRESSED("progressed progression prog pd pdfl progfl pfs_event pfs_status pfs_flag prog_event");

    /** The times that may have a yes-or-no column saying whether the event happened. */
    static final List<Field> FLAGGED = List.of(PROGRESSION_TIME, SWITCH_TIME);

    private final String aliases;

    Field(String aliases) {
        this.aliases = aliases;
    }

    /** Returns the header in our own layout. */
    public String header() {
        return this == PROGRESSION_FREE_TIME ? PROGRESSION_TIME.header() : name().toLowerCase(Locale.ROOT);
    }

    public boolean isTime() {
        return this == START || name().endsWith("TIME");
    }

    /** Returns whether a column of this name is a covariate unless the user says otherwise. */
    public boolean mustBeNamed() {
        return this == START || this == SWITCHED || this == PROGRESSED;
    }

    Field flag() {
        return this == SWITCH_TIME ? SWITCHED : PROGRESSED;
    }

    String happening() {
        return this == SWITCH_TIME ? "switch" : "progression";
    }

    boolean hasAlias(String header) {
        return List.of(aliases.split(" ", -1)).contains(Table.key(header));
    }

    /** Returns the fields that a user can name a column for. */
    public static Set<Field> nameable() {
        return EnumSet.complementOf(EnumSet.of(PROGRESSION_FREE_TIME));
    }

    public static List<String> headers() {
        List<String> headers = new ArrayList<>();
        for (Field field : nameable()) {
            headers.add(field.header());
        }
        return headers;
    }

    public static Field named(String name) {
        for (Field field : nameable()) {
            if (field.header().equals(Table.key(name))) {
                return field;
            }
        }
        throw new InvalidInputException("`column` has " + Text.quote(name) + " before its = sign: use one of "
                + Text.list(headers()) + "." + Text.suggestion(name, headers()));
    }

    /** Returns the unused column that was probably meant for this field. It is only ever suggested, never used. */
    public Optional<String> likelyAmong(List<String> spare) {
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
