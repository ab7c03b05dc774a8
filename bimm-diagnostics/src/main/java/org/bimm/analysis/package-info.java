/** Runs several methods on one trial, and lets each check itself. */
@NullMarked
package org.bimm.analysis;

import org.jspecify.annotations.NullMarked;
