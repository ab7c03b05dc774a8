/** Draws from a Markov chain, ours or anyone's. */
@NullMarked
package org.bimm.draws;

import org.jspecify.annotations.NullMarked;
