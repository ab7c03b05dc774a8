/** Piecewise-constant hazards and the three-state model of progression and death. */
@NullMarked
package org.bimm.hazard;

import org.jspecify.annotations.NullMarked;
