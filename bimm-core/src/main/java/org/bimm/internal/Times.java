package org.bimm.internal;

/** The one rule for when two times are the same. */
public final class Times {
    /** The relative gap up to which two times are tied: about the square root of machine epsilon. */
    public static final double TOLERANCE = 1.5e-8;

    private Times() {}

    /** Returns whether {@code early}, which is finite or +∞ and not negative, is earlier than {@code late} and not tied with it. */
    public static boolean before(double early, double late) {
        return early < late * (1 - TOLERANCE);
    }
}
