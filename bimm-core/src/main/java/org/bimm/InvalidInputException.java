package org.bimm;

import java.util.List;

/** Bad data or settings. Each problem names the place, the cause and the remedy. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final List<String> problems;

    /** Reports one problem. */
    public InvalidInputException(String problem) {
        this(List.of(problem));
    }

    /** Reports several problems together. */
    public InvalidInputException(List<String> problems) {
        super(String.join("\n", problems));
        this.problems = List.copyOf(problems);
    }

    /** Returns the problems, one message each. */
    public List<String> problems() {
        return problems;
    }
}
