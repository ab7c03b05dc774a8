/** Checks of a fitted hazard model against its data. */
@NullMarked
package org.bimm.check;

import org.jspecify.annotations.NullMarked;
