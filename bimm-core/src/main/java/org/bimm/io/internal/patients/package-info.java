/**
 * The last step in reading a trial. In: a table and the column that holds each field. Out: patients, their baseline
 * covariates, and their visits. Not part of the API.
 */
@NullMarked
package org.bimm.io.internal.patients;

import org.jspecify.annotations.NullMarked;
