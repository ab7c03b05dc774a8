package org.bimm.estimate;

/**
 * What a reader needs to know of a method.
 *
 * @param title its name in full
 * @param crossover the crossover it assumes: {@code Markov}, {@code semi-Markov} or {@code none}
 * @param assumption what must hold for its estimate to be the effect without switching
 */
public record MethodInfo(String title, String crossover, String assumption) {}
