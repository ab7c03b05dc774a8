/** The classical adjustments for switching, against which BIMM is compared. */
@NullMarked
package org.bimm.baseline;

import org.jspecify.annotations.NullMarked;
