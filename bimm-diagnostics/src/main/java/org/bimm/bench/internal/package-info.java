/** The clock, and the timing of a sampler. Not part of the API. */
@NullMarked
package org.bimm.bench.internal;

import org.jspecify.annotations.NullMarked;
