/** Whole jobs on simulated trials, for timing a machine or a change. */
@NullMarked
package org.bimm.bench;

import org.jspecify.annotations.NullMarked;
