/**
 * The interface that every method implements, with its settings, its result and the outcome model that the methods
 * share.
 */
@NullMarked
package org.bimm.estimate;

import org.jspecify.annotations.NullMarked;
