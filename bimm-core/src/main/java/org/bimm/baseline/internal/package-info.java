/**
 * What several of the classical methods share. In: a trial. Out: its arms and strata as randomised, and the log-rank
 * test between the arms. Not part of the API.
 */
@NullMarked
package org.bimm.baseline.internal;

import org.jspecify.annotations.NullMarked;
