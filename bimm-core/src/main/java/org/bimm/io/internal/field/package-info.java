/**
 * The fields of a trial file, and how their cells are read. In: columns of text and the user's reading options. Out:
 * arms, flags, dates and times, with notes and warnings for the user. Not part of the API.
 */
@NullMarked
package org.bimm.io.internal.field;

import org.jspecify.annotations.NullMarked;
