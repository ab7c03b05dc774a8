/**
 * Stage 3, the refit. In: imputed times and events. Out, from a {@link RefitWorker}: the Cox estimate of the log hazard ratio,
 * and its variance. It knows nothing of hazards or draws, and {@link Refits} alone chooses among its tuned paths. Not part
 * of the API.
 */
@NullMarked
package org.bimm.sampler.internal.refit;

import org.jspecify.annotations.NullMarked;
