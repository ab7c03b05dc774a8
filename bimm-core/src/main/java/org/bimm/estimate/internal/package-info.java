/** Covariates as regressors and strata. Not part of the API. */
@NullMarked
package org.bimm.estimate.internal;

import org.jspecify.annotations.NullMarked;
