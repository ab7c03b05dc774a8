package org.bimm.diagnostics;

import java.util.List;
import org.bimm.draws.Draws;
import org.bimm.io.InputFile;

/**
 * Draws with an account of the files that they came from.
 *
 * @param draws the draws, without warm-up
 * @param files the files read
 * @param divergences how many of Stan's transitions diverged after warm-up
 * @param notes what was passed over
 * @param warnings what may be amiss with the files
 */
public record LoadedDraws(
        Draws draws, List<InputFile> files, int divergences, List<String> notes, List<String> warnings) {
    /** Copies the lists. */
    public LoadedDraws {
        files = List.copyOf(files);
        notes = List.copyOf(notes);
        warnings = List.copyOf(warnings);
    }
}
