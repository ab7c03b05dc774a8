/** Checks of a hazard model against its data, and of its sampler by simulation. */
@NullMarked
package org.bimm.check;

import org.jspecify.annotations.NullMarked;
