/** Runs methods on one trial: side by side with their self-checks, under varied assumptions, or against the clock. */
@NullMarked
package org.bimm.analysis;

import org.jspecify.annotations.NullMarked;
