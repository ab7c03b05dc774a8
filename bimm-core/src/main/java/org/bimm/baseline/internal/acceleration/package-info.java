/**
 * Structural accelerated failure time models, behind RPSFT, IPE and the two-stage methods. In: a trial. Out: the
 * estimate of the log acceleration factor ψ, the counterfactual survival times that it implies, and their hazard ratio.
 * Not part of the API.
 */
@NullMarked
package org.bimm.baseline.internal.acceleration;

import org.jspecify.annotations.NullMarked;
