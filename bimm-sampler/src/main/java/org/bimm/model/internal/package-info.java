/** General-purpose Markov steps for the kernels. Not part of the API. */
@NullMarked
package org.bimm.model.internal;

import org.jspecify.annotations.NullMarked;
