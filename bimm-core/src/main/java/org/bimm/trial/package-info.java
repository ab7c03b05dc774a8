/** A randomised two-arm trial as an immutable, validated value. */
@NullMarked
package org.bimm.trial;

import org.jspecify.annotations.NullMarked;
