/** The BIMM estimators: sample the hazards, impute counterfactual times, refit and pool. */
@NullMarked
package org.bimm.sampler;

import org.jspecify.annotations.NullMarked;
