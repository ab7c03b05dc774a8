package org.bimm.estimate.internal;

import java.util.Optional;
import org.bimm.internal.Text;

/**
 * How times are written in a report.
 *
 * @param unit the name of the trial's unit of time, if the user gave it
 */
public record TimeLabels(Optional<String> unit) {
    /** Returns a moment, as "24 months" or "time 24". */
    public String moment(double time) {
        return unit.map(name -> Text.brief(time) + " " + name).orElse("time " + Text.brief(time));
    }

    /** Returns a length of time that is already in figures, with its unit if that is known. */
    public String length(String figures) {
        return figures + unit.map(name -> " " + name).orElse("");
    }

    /** Returns "per day" where the unit is days, and the like. */
    public String perUnit() {
        return unit.map(name -> name.matches("(?i)(hour|day|week|month|year|cycle)s?")
                        ? "per " + name.replaceAll("(?i)s$", "")
                        : "per unit (" + name + ")")
                .orElse("per unit of time");
    }

    /** Returns the title of an axis or a column, with the unit in brackets if that is known. */
    public String title(String title) {
        return title + unit.map(name -> " (" + name + ")").orElse("");
    }
}
