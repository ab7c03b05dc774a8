/** The typed outputs that an analysis adds to a method's result. Not part of the API. */
@NullMarked
package org.bimm.analysis.internal;

import org.jspecify.annotations.NullMarked;
