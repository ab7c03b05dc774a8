/** The layouts in which other programs write, and people type, curves, numbers at risk and cohorts. */
@NullMarked
package org.bimm.io.internal.evidence;

import org.jspecify.annotations.NullMarked;
