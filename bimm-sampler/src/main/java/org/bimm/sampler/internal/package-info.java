/** The chain driver and the hot loop of imputation and refit. Not part of the API. */
@NullMarked
package org.bimm.sampler.internal;

import org.jspecify.annotations.NullMarked;
