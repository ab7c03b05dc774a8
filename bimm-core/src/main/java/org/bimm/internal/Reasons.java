package org.bimm.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;

/** Tallies why estimates failed. */
public final class Reasons {
    private Reasons() {}

    /** Counts each reason, the commonest first, and in alphabetical order among equals. */
    public static Map<String, Integer> count(List<String> reasons) {
        Map<String, Integer> counts = new TreeMap<>();
        reasons.forEach(reason -> counts.merge(reason, 1, Integer::sum));
        Map<String, Integer> ordered = new LinkedHashMap<>();
        counts.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .forEachOrdered(entry -> ordered.put(entry.getKey(), entry.getValue()));
        return ordered;
    }

    /**
     * Returns the refusal of a trial that happens not to suit the settings. A study or a bootstrap, which meets such trials by chance,
     * counts it as a failure with this reason.
     */
    public static InvalidInputException refusalOfTrial(String reason, String remedy) {
        InvalidInputException refusal = new InvalidInputException(
                Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ": " + remedy + ".");
        refusal.initCause(new NotEstimableException(reason));
        return refusal;
    }

    /** Returns a refusal of one of a file's many trials, with its number in each message. */
    public static InvalidInputException inReplicate(int replicate, InvalidInputException refusal) {
        return new InvalidInputException(inReplicate(replicate, refusal.problems()));
    }

    /** Returns messages about one of a file's many trials, with its number in each. */
    public static List<String> inReplicate(int replicate, List<String> messages) {
        return messages.stream()
                .map(message -> "In replicate " + replicate + ": " + message)
                .toList();
    }

    /** Returns the reason of a {@link #refusalOfTrial}; nothing for any other refusal. */
    public static Optional<String> ofTrial(InvalidInputException refusal) {
        return refusal.getCause() instanceof NotEstimableException cause
                ? Optional.of(cause.reason())
                : Optional.empty();
    }
}
