/**
 * The layouts of trial files: ours, the paper's authors', and CDISC ADaM. In: a table as it was read. Out: the rows to
 * analyse, and the column that holds each field. Not part of the API.
 */
@NullMarked
package org.bimm.io.internal.layout;

import org.jspecify.annotations.NullMarked;
