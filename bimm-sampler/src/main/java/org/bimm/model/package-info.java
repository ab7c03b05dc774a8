/**
 * Models of the four transition hazards: their priors, their sufficient statistics and the Gibbs kernels that sample
 * them.
 */
@NullMarked
package org.bimm.model;

import org.jspecify.annotations.NullMarked;
