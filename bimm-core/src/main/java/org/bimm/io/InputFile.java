package org.bimm.io;

/**
 * One file behind a trial.
 *
 * @param role {@code trial}, {@code subjects} or {@code visits}
 * @param name its name as given
 * @param format how its bytes were understood
 * @param sha256 the hash of its bytes, in hexadecimal
 */
public record InputFile(String role, String name, String format, String sha256) {}
