/** Reusable likelihoods and the Newton solver behind the regressions. Not part of the API. */
@NullMarked
package org.bimm.survival.internal;

import org.jspecify.annotations.NullMarked;
