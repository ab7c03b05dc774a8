/**
 * Models of the time to switching. In: one arm's patients and their confounders. Out: each patient's fitted cumulative
 * hazard of switching. Not part of the API.
 */
@NullMarked
package org.bimm.baseline.internal.switching;

import org.jspecify.annotations.NullMarked;
