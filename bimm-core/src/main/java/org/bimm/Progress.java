package org.bimm;

/** Hears how far a long computation has come. Calls may come from any thread, but never two at once. */
@FunctionalInterface
public interface Progress {
    /** Ignores all progress. */
    Progress NONE = (stage, done, total) -> {};

    /** Reports that {@code done} of the stage's {@code total} tasks are finished. */
    void update(String stage, int done, int total);
}
