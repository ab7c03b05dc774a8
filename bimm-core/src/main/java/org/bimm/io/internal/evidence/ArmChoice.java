package org.bimm.io.internal.evidence;

import java.util.List;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * The arms of one file, from which the user's label chooses.
 *
 * @param source the name of the file
 * @param arms its curves, or its numbers at risk
 */
public record ArmChoice(String source, List<Series> arms) {
    /** Returns the only arm, or the one of several that has this label. */
    public Series chosen(Optional<String> label) {
        if (arms.size() == 1) {
            return arms.get(0);
        }
        if (label.isEmpty()) {
            throw new InvalidInputException(
                    source + " holds " + arms.size() + " arms (" + labels() + "): choose one with `curve LABEL`.");
        }
        List<Series> found = labelled(label.get());
        if (found.size() != 1) {
            throw new InvalidInputException("`curve` is " + Text.quote(label.get()) + ", but " + source + " has "
                    + (found.isEmpty() ? "no such arm" : "several such arms") + ". Its arms are: " + labels()
                    + ". Use one of them, and give the arm one name in both files.");
        }
        return found.get(0);
    }

    /** Returns whether an arm has this label. */
    public boolean has(String label) {
        return !labelled(label).isEmpty();
    }

    /** Refuses a file whose only arm is, by its label, another of the arms in the other file than the one chosen there. */
    public void requireSameArm(ArmChoice other, Optional<String> label) {
        String own = arms.get(0).label();
        if (arms.size() == 1 && other.has(own) && !other.labelled(own).contains(other.chosen(label))) {
            throw new InvalidInputException(source + " is for " + Text.quote(own) + ", but `curve` is "
                    + Text.quote(label.orElse("")) + ": give that arm's file.");
        }
    }

    private List<Series> labelled(String label) {
        List<Series> exact = arms.stream()
                .filter(arm -> !label.isBlank() && arm.label().equalsIgnoreCase(label.strip()))
                .toList();
        String key = Headers.key(label);
        return !exact.isEmpty() || key.isEmpty()
                ? exact
                : arms.stream()
                        .filter(arm -> Headers.key(arm.label()).equals(key)
                                || Headers.key(arm.value().name()).equals(key))
                        .toList();
    }

    private String labels() {
        return Text.list(arms.stream().map(Series::label).toList());
    }
}
