/** Convergence diagnostics for anyone's draws, and the files that hold them. */
@NullMarked
package org.bimm.diagnostics;

import org.jspecify.annotations.NullMarked;
