/**
 * Files of external evidence. In: a digitised survival curve, a table of numbers at risk or a cohort, as other programs
 * write them or people type them. Out: the chosen arm's times and values. Not part of the API.
 */
@NullMarked
package org.bimm.io.internal.evidence;

import org.jspecify.annotations.NullMarked;
