/** Survival fits on plain arrays: Cox, Weibull and logistic regression, Kaplan-Meier and the log-rank test. */
@NullMarked
package org.bimm.survival;

import org.jspecify.annotations.NullMarked;
