/** Cumulative hazards for the hot loops. Not part of the public API. */
@NullMarked
package org.bimm.hazard.internal;

import org.jspecify.annotations.NullMarked;
