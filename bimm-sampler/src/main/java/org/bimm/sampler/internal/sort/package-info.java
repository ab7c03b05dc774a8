/**
 * Sorting algorithms for the Cox refit, which must order the imputed times of every posterior draw. In: times, or
 * integer keys that stand for them. Out: their order. Not part of the API.
 */
@NullMarked
package org.bimm.sampler.internal.sort;

import org.jspecify.annotations.NullMarked;
