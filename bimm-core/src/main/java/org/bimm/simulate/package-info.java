/** Scenarios, the trials that they generate, and their true effects. */
@NullMarked
package org.bimm.simulate;

import org.jspecify.annotations.NullMarked;
