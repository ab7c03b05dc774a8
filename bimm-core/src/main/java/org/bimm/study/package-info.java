/** Simulation studies: every method on the same trials, resumable, in shards, with Monte Carlo errors. */
@NullMarked
package org.bimm.study;

import org.jspecify.annotations.NullMarked;
