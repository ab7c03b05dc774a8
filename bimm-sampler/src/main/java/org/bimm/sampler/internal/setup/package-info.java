/**
 * Sets up the model of each arm. In: the trial and the options. Out, from an {@link ArmSetup}: a model with its cuts and priors, ready
 * to be sampled, and warnings of where the data cannot support it. Not part of the API.
 */
@NullMarked
package org.bimm.sampler.internal.setup;

import org.jspecify.annotations.NullMarked;
