/**
 * Inverse probability weighting. In: a trial and its fitted models of switching. Out: weighted rows of follow-up for
 * the outcome model, a summary of the weights, and a check of positivity. Not part of the API.
 */
@NullMarked
package org.bimm.baseline.internal.weighting;

import org.jspecify.annotations.NullMarked;
