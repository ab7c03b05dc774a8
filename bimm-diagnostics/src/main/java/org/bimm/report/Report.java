package org.bimm.report;

import java.nio.file.Path;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.Spelling;

/** The outcome of a command, in each form that it can take. */
public interface Report {
    /** The version of the JSON documents and of the files written beside them. */
    int FORMAT_VERSION = 1;

    /** Returns text for a person at a terminal. */
    String text();

    /** Returns a JSON document. */
    String json();

    /** Returns the warnings, which {@link #text} ends with. */
    List<String> warnings();

    /** Returns the main table as CSV. */
    String csv();

    /**
     * Writes all there is into a folder, each file atomically, and returns notes on anything that could not be made.
     *
     * @param command the words of the command that made the report, to be shown in it; may be empty
     * @throws InvalidInputException if the folder cannot be written, or that would cost an input or a file of the user's
     */
    List<String> writeTo(Path folder, List<String> command);

    /** Does the same, with the settings that messages name spelled as a front end has them. */
    default List<String> writeTo(Path folder, List<String> command, Spelling spelling) {
        return writeTo(folder, command);
    }
}
