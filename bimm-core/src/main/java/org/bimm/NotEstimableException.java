package org.bimm;

/**
 * Valid data that cannot give the estimate asked for. Fits and estimators report this as an outcome; it is thrown only
 * when code asks such an outcome for its number.
 */
public final class NotEstimableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    /** Gives the reason in plain words. */
    public NotEstimableException(String reason) {
        super(reason);
        this.reason = reason;
    }

    /** Returns the reason in plain words. */
    public String reason() {
        return reason;
    }
}
